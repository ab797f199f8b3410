#include "base/text.hpp"
#include "patterns/families.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using Structure = Workspace;

TEST_F(Structure, NoFamilyIsNamedOutsideThePatterns) {
  const std::string search = fmt::format("grep -rnP '[\"\\x27`]({0})[\"\\x27`]|--pattern[ =]({0})' ",
                                         join(pattern_option().type.choices, "|"));
  EXPECT_THAT(must(search + "$SOURCE/src/patterns").out, HasSubstr(".name = \"fill\""));
  EXPECT_EQ(run(search + "--exclude-dir=patterns $SOURCE/{src,cluster,web,tools/cli} | grep -vE "
                         "'TiffLayout::tiles|svg_fill ='")
                .out,
            "");
}

TEST_F(Structure, KernelsAndTestsMirrorTheSource) {
  EXPECT_LE(std::stoi(must("ls $SOURCE/src | wc -l").out), 13);
  EXPECT_EQ(
      must("cd $SOURCE; for folder in $(find kernels tests -mindepth 1 -type d | cut -d/ -f2- | sort -u |\n"
           "  grep -vE '^(data|support|api/user)|__pycache__'); do\n"
           "  [[ -d src/$folder || -d $folder || -d tools/$folder ]] || echo $folder; done")
          .out,
      "");
}

TEST_F(Structure, TheBuildRefusesADependencyThatPointsTheWrongWay) {
  must("mkdir tools; cp -r $SOURCE/{src,cluster} .; cp -r $SOURCE/tools/cli tools");
  const std::string check = "cmake -DROOT=$PWD -P $SOURCE/cmake/CheckLayers.cmake";
  must(check);
  for (const auto& [folder, header, words] : std::vector<std::array<std::string, 3>>{
           {"src/base", "job/job.hpp", "points the wrong way"},
           {"src/deliver", "device/device.hpp", "points the wrong way"},
           {"src/image", "../job/job.hpp", "points the wrong way"},
           {"src/patterns/common", "patterns/fill/gaps.hpp", "points the wrong way"},
           {"src/patterns/fill", "patterns/families.hpp", "points the wrong way"},
           {"src/patterns/fill", "patterns/wang/atlas.hpp", "reaches into a family"},
           {"src/run", "patterns/fill/gaps.hpp", "reaches into a family"},
           {"src/patterns/rotation/lattice", "patterns/rotation/artwork/artwork.hpp", "hold a cycle"},
           {"src/new", "base/text.hpp", "is in no layer"}}) {
    must("mkdir -p " + folder);
    write(folder + "/wrong.hpp", "#include \"" + header + "\"\n");
    const Outcome outcome = run(check + " 2>&1 | tr -s '\\n ' ' '");
    EXPECT_NE(outcome.exit_code, 0) << folder;
    EXPECT_THAT(outcome.out, HasSubstr(words)) << folder;
    std::filesystem::remove(path(folder + "/wrong.hpp"));
  }
}

// whorl-with-example is `whorl` with the family of the manual: its folder, its kernel and its line in the
// list.
TEST_F(Structure, TheManualsFamilyWorksInEveryPart) {
  for (const char* file : {"family.cpp", "paint.cl"}) {
    EXPECT_THAT(text_in(source_path("docs/adding-a-family.md")),
                HasSubstr(text_in(source_path("examples/family") / file)));
  }
  const std::string ripples = "whorl-with-example render --pattern ripples --size 400x400 ";
  must(ripples +
       "--period 4 --save-job job.toml -o a.png\n"
       "$MPIRUN -n 2 whorl-with-example render job.toml --shard-pixels 40000 -o a.whorl\n"
       "whorl-stitch a.whorl -o b.png; same_pixels a.png b.png");
  EXPECT_THAT(must(ripples + "--help").out, HasSubstr("--period LENGTH"));
  expect_refusal(ripples + "--period 5 -o a.whorl", 2, "period (4 ");

  // A unit is 20 pixels, so the grey falls to black and rises again every 80 pixels from the middle.
  const Picture picture = load_picture(path("a.png"));
  for (const int x : {200, 220, 239, 260, 280, 333}) {
    const double turns = std::hypot(x + 0.5 - 200, 0.5) / 80;
    EXPECT_NEAR(picture.at(x, 200)[0], 255 * std::abs(2 * (turns - std::floor(turns)) - 1), 1) << x;
  }
}

}  // namespace

}  // namespace whorl
