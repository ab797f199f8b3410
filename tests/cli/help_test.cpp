#include "base/text.hpp"
#include "deliver/film.hpp"
#include "patterns/common/sweep.hpp"
#include "patterns/families.hpp"
#include "tests/support/workspace.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/stitch_program.hpp"

namespace whorl {
namespace {

using Help = Workspace;

bool lists(const std::string& help, const AnyOption& option) {
  return occurrences(help, "\n  --" + option.name + " ") == 1;
}

TEST_F(Help, FitsIn80LinesAndShowsOneFamily) {
  for (const Family& family : families()) {
    SCOPED_TRACE(family.name);
    const std::string help =
        must(&family == &families().front() ? "whorl render --help"
                                            : "whorl render --pattern " + family.name + " --help")
            .out;
    EXPECT_LE(occurrences(help, "\n"), 80);
    for (const AnyOption& option : pattern_options() + export_options() + motion_options()) {
      const Options own = Options{pattern_option(), frames_option, fps_option, codec_option} +
                          sweep_options() + canvas_options() + family.options + family.exports +
                          family.motion;
      EXPECT_EQ(lists(help, option), has_option(own, option.name)) << option.name;
    }
  }
  EXPECT_EQ(must("whorl render -h --pattern=fill").out, must("whorl help render --pattern fill").out);
  EXPECT_THAT(must("whorl render --order 5 --help").out, HasSubstr("--pivot-x EXPR"));
  expect_refusal("whorl render --pattern plaid --help", 2, "unknown pattern 'plaid'");
}

TEST_F(Help, TheManPagesNameEveryOptionAndFormatCleanly) {
  for (const Executable& program : {whorl_program(), stitch_program()}) {
    for (const Command& command : program.commands) {
      const Outcome page = must("MANWIDTH=400 LC_ALL=C man --warnings -M $BUILD/share/man " +
                                replaced(program.call_of(command), " ", "-"));
      EXPECT_EQ(page.err, "");
      EXPECT_THAT(page.out, HasSubstr(command.examples.front()));
      for (const AnyOption& option : command.options)
        EXPECT_THAT(page.out, testing::ContainsRegex("\n +(-o, )?--" + option.name + "[ \n]"))
            << command.name;
    }
  }
}

/// Presses Tab after a line in a real shell on a terminal, and gives the line as it then is.
class Completion : public Workspace, public testing::WithParamInterface<std::string> {
 protected:
  std::vector<std::string> completed(const std::vector<std::string>& lines) {
    write("lines", join(lines, "\n"));
    must("touch leaf.png wall.whorl; " WHORL_PYTHON " $SOURCE/tests/cli/press_tab.py " + GetParam() +
         " <lines");
    return split(trimmed(text_in(path("completed"))), '\n');
  }
};

TEST_P(Completion, KnowsCommandsFlagsChoicesAndFiles) {
  EXPECT_THAT(
      completed({"whorl ren", "whorl render --overw", "whorl render --pattern stip", "whorl render --fit=str",
                 "whorl render --prototile le", "whorl render --show depth --mask no", "whorl stats --exa",
                 "whorl completion zs", "whorl-stitch wa", "whorl-stitch wall.whorl --pyr",
                 "whorl probe --overw", "whorl render --iterations le"}),
      testing::ElementsAre("render", "render --overwrite", "render --pattern stipple", "render --fit=stretch",
                           "render --prototile leaf.png", "render --show depth --mask none", "stats --exact",
                           "completion zsh", "wall.whorl", "wall.whorl --pyramid", "probe --overw",
                           "render --iterations le"));
}

INSTANTIATE_TEST_SUITE_P(Shells, Completion, testing::Values("bash", "zsh", "fish", "installed_zsh"),
                         [](const auto& info) { return info.param; });

TEST_F(Help, CompletionNeedsAKnownShell) {
  expect_refusal("whorl completion tcsh", 2, "unknown shell 'tcsh'; use bash, zsh or fish");
  expect_refusal("whorl completion", 2, "no SHELL is named");
}

}  // namespace

}  // namespace whorl
