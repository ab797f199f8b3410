#include <fmt/format.h>

#include "job/option_values.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using CommandLine = Workspace;

TEST_F(CommandLine, HasHelpWithExamplesAndAVersion) {
  const std::string build = " " WHORL_VERSION "( \\([0-9a-f]+(-dirty)?\\))?\n";
  EXPECT_THAT(must("whorl --version; whorl-stitch --version").out,
              testing::MatchesRegex("whorl" + build + "whorl-stitch" + build));
  for (const std::string command : {"whorl", "whorl render", "whorl tiles", "whorl devices", "whorl info",
                                    "whorl verify", "whorl-stitch"}) {
    EXPECT_THAT(must(command + " --help").out, HasSubstr("Examples:\n  " + command));
  }
}

TEST_F(CommandLine, BadOptionsGetOneLine) {
  expect_refusal("whorl", 2, "--help");
  expect_refusal("whorl rendre", 2, "did you mean render?");
  expect_refusal("whorl render -q -o a.png", 2, "unknown option '-q'; did you mean --quiet?");
  expect_refusal("whorl render --tilepx 5 -o a.png", 2, "unknown option '--tilepx'; did you mean --tile-px?");
  expect_refusal("whorl render -o a.png --size", 2, "--size");
  expect_refusal("whorl render", 2, "add -o");
  expect_refusal("whorl render -o a.bmp", 2, ".whorl, .png, .tif, .jpg");
  expect_refusal("whorl render -o missing/a.png", 1, "No such file or directory");
  expect_refusal("whorl render -o missing/a.whorl", 1, "No such file or directory");
  for (const auto& [options, words] : Settings{{"--method 4", "use 3, 5 or 2"},
                                               {"--iterations 61", "from 0 to 60"},
                                               {"--iterations -1", "from 0 to 60"},
                                               {"--size 0x10", "sides from 1 to 67108864"},
                                               {"--size 99999999999999999999x1", "sides from 1 to 67108864"},
                                               {"--size 100", "WIDTHxHEIGHT"},
                                               {"--iterations 40 --tile-px 250", "give --size"},
                                               {"--tile-px 0", "from 1e-24 to 1000000"},
                                               {"--tile-px nan", "from 1e-24 to 1000000"},
                                               {"--center 1", "two decimal numbers"},
                                               {"--mask round", "use shape or none"},
                                               {"--fit tile", "use cover, contain or stretch"},
                                               {"--background blurple", "unknown background"},
                                               {"--compression zip", "use fast, small or none"},
                                               {"--vector-width 5", "use 4, 8 or 16"}}) {
    expect_refusal("whorl render -o a.png " + options, 2, words);
  }
  expect_refusal("whorl render --quiet --size 16000000x16000000 -o a.whorl", 1, "not enough space");
}

TEST_F(CommandLine, UnreadablePicturesAreNamed) {
  must(
      "touch empty.png; echo hello, world >text.png; head -c 900 $DATA/probe.png >cut.png; mkdir folder.png");
  EXPECT_EQ(python("Image.new('1', (16385, 1)).save('wide.png')"), "");
  for (const auto& [name, words] :
       Settings{{"absent.png", "'absent.png': No such file"},
                {"empty.png", "'empty.png' is empty"},
                {"text.png", "'text.png' is not a PNG"},
                {"cut.png", "'cut.png' is a damaged PNG: the file ends too early"},
                {"folder.png", "'folder.png': Is a directory"},
                {"wide.png", "at most 16384"}}) {
    expect_refusal("whorl render -o a.png --prototile " + name, 1, words);
  }
}

TEST_F(CommandLine, AnImageIsReplacedOnlyOnRequest) {
  write("caf\u00e9 1.png", "precious");
  expect_refusal("whorl render --size 32x32 -o 'caf\u00e9 1.png'", 2, "already exists; add --overwrite");
  EXPECT_EQ(text_in(path("caf\u00e9 1.png")), "precious");
  const Outcome quiet = must(
      "whorl render --size 32x32 --center -5,-3 --overwrite --quiet -o 'caf\u00e9 1.png'; pngcheck -q caf*");
  EXPECT_EQ(quiet.out + quiet.err, "");
}

TEST_F(CommandLine, ProgressIsABarOnlyOnATerminal) {
  const std::string slow =
      "whorl render --size 12000x9000 --compression small --overwrite --profile -o a.png";
  const Outcome plain = must(slow);
  EXPECT_EQ(plain.out, "");
  EXPECT_THAT(plain.err, testing::ContainsRegex("render 100% .* Mpx/s\n.*\nraster .*\ndeflate "));
  EXPECT_THAT(plain.err, Not(HasSubstr("\r")));
  EXPECT_THAT(must("script -qec '" + slow + "' /dev/null").out,
              testing::ContainsRegex("\rrender \\[[= ]+\\] +[0-9]+% .*px/s .* left"));
}

const std::array writers = {"whorl render --quiet --size 4000x3000 --tile-px 251.37 -o out/a.png",
                            "whorl render --quiet --size 4000x3000 --tile-px 251.37 -o out/a.tif",
                            "whorl tiles --quiet --iterations 9 -o out/a.csv",
                            "whorl tiles --quiet --iterations 9 --compression none -o out/a.h5"};

TEST_F(CommandLine, AWriteThatFailsLeavesNothing) {
  must("mkdir out");
  for (const std::string command : writers) {
    // The first run builds the kernels, whose files would pass the limit too.
    must(command + "; rm out/*");
    expect_refusal("ulimit -f 2000; " + command, 1, "File too large; raise the file size limit");
  }
}

TEST_F(CommandLine, AFullDiskIsFoundBeforehand) {
  if (run("unshare --mount true").exit_code != 0) GTEST_SKIP() << "mounting a small disk needs root";
  must("mkdir out");
  for (const std::string command : writers) {
    expect_refusal(
        fmt::format("unshare --mount bash -c 'mount -t tmpfs -o size=500k tmpfs out; {}'", command), 1,
        "not enough space in 'out'");
  }
}

}  // namespace
}  // namespace whorl
