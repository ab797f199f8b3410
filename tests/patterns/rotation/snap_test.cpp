#include "patterns/rotation/lattice/snap.hpp"
#include "tests/support/images.hpp"
#include "tests/support/true_colours.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::rotation {
namespace {

using testing::HasSubstr;

class Snapped : public Workspace, public testing::WithParamInterface<const char*> {};

INSTANTIATE_TEST_SUITE_P(
    Jobs, Snapped,
    testing::Values(
        "--method 3 --iterations 40 --tile-px 250 --center 1466015503701.3,317401667137.6",
        "--method 5 --iterations 12 --tile-px 250 --background none",
        "--method 2 --iterations 41 --tile-px 97 --mask none --bits 16",
        "--pattern substitution --iterations 30 --tile-px 11 --linear-light",
        "--method 5 --iterations 40 --tile-px 300 --cut-out --prototile $SOURCE/examples/pictures/leaf.png"),
    [](const auto& each) { return std::to_string(each.index); });

TEST_P(Snapped, AnyWindowOfAHugeTiffOrStoreEqualsTheCrop) {
  must(fmt::format(R"sh(render="whorl render --quiet --snap --size 1000003x700001 {0}"
    $render -o a.tif; $MPIRUN -n 2 $render --shard-pixels 3000000 -o a.whorl; whorl verify a.whorl
    (( $(stat -c %s a.tif) < 500000000 ))
    read_window() {{ vips crop a.tif read.tif $1 $2 1000 700; }}
    # A newer libvips limits the table of tiles, and its commands cannot lift that while they tell the format.
    [[ $(vips tiffload 2>&1) != *unlimited* ]] || read_window() {{ {1} -c "import tifffile as t
t.imwrite('read.tif', t.imread('a.tif', selection=(slice($2, $2 + 700), slice($1, $1 + 1000))))"; }}
    for corner in 0,0 999003,699301 512345,345678; do
      $render --crop $corner,1000,700 --overwrite -o crop.tif
      whorl-stitch a.whorl --quiet --crop $corner,1000,700 --overwrite -o stitched.tif; same_pixels crop.tif stitched.tif
      read_window ${{corner/,/ }}; same_pixels crop.tif read.tif
      vips rawsave crop.tif crop.raw; {1} -c "import h5py; x, y = $corner
assert h5py.File('a.whorl/index.h5')['image'][y:y + 700, x:x + 1000].tobytes() == open('crop.raw', 'rb').read()"
    done)sh",
                   GetParam(), WHORL_PYTHON));
}

using Snapping = Workspace;

TEST_F(Snapping, EveryPaneOfEveryLevelIsThatOfItsKind) {
  for (const char* method : {"3", "5", "2"}) {
    // The window passes the pattern's edge.
    const Settings job = {{"method", method},     {"iterations", method[0] == '2' ? "9" : "5"},
                          {"size", "4100x3300"},  {"tile-px", "100"},
                          {"center", "50.3,7.7"}, {"snap", "true"}};
    const Plan plan = plan_with(job, photo_like(64));
    const SharedPanes& panes = *plan.job.panes;
    for (int level = 0; level < std::ssize(panes.levels); ++level) {
      const auto painter = plan.pattern->level_painter(test_device(), panes, level);
      const auto reader = painter->open_reader();
      const auto pane_at = [&](SharedPanes::Place place) {
        Bytes pixels;
        copy_region(
            *reader, painter->shape(),
            {place[0] * panes.pane.width, place[1] * panes.pane.height, panes.pane.width, panes.pane.height},
            pixels);
        return pixels;
      };
      for (std::int64_t row = 0; row < panes.panes_in(level).height; ++row) {
        std::int64_t column = 0;
        for (const int kind : panes.kinds_in_row(level, {0, row}, panes.panes_in(level).width))
          ASSERT_TRUE(pane_at({column++, row}) == pane_at(panes.levels[level].examples.at(kind).value()))
              << method << " " << level;
      }
    }
  }
}

TEST_F(Snapping, TheStretchedPictureIsTheTrueOne) {
  for (const char* method : {"5", "2"}) {
    const Settings job = {
        {"method", method}, {"iterations", "9"}, {"size", "900x700"}, {"tile-px", "1234"}, {"snap", "true"}};
    const RotationArtwork artwork = artwork_of(job, waves());
    EXPECT_NEAR(row_stretch(artwork.view), 1, 0.01);
    EXPECT_NE(row_stretch(artwork.view), 1);
    EXPECT_NEAR(artwork.tile_px(), 1234, 62);
    EXPECT_GT(agreement_with_truth(draw(job, waves()), artwork, waves(), 1, 2000, 6).decibels, 45);
  }
}

TEST_F(Snapping, ASmallerLevelIsTheImageReduced) {
  must(
      "render='whorl render --snap --method 5 --size 4096x3072 --tile-px 250'; $render --pyramid -o a.tif; "
      "$render --scale 1/4 -o quarter.png\n"
      "vips copy 'a.tif[page=2]' level.png; $render -o a.whorl; whorl-stitch a.whorl --pyramid -o b.tif; "
      "vips copy 'b.tif[page=2]' reduced.png");
  EXPECT_LE(largest_difference(load_picture(path("reduced.png")), load_picture(path("quarter.png"))), 1.01);
  EXPECT_GT(psnr(load_picture(path("level.png")), load_picture(path("quarter.png"))), 33);
}

TEST_F(Snapping, AStoreIsContinuedAndMended) {
  const std::string render =
      "whorl render --snap --size 900000x900000 --tile-px 250 --shard-pixels 2000000 -o a.whorl";
  must(render + "; cp -r a.whorl before; rm a.whorl/shards/0001.h5; echo >a.whorl/panes.json");
  expect_refusal("whorl-stitch a.whorl --crop 0,0,9,9 -o a.png", 1, "panes.json");
  EXPECT_THAT(must(render + "; diff -r before a.whorl").err, HasSubstr("drew 1"));
  EXPECT_THAT(must("whorl info a.whorl").out, HasSubstr("format 4"));
}

TEST_F(Snapping, SaysWhatItChangesAndWhatItCannot) {
  const std::string render = "whorl render --snap --method 5 --size 300x200 --overwrite -o a.tif ";
  EXPECT_THAT(must(render + "--tile-px 250").err, HasSubstr("snap: tiles are 240 pixels wide"));
  EXPECT_THAT(must(render + "--opacity 0.5").err, HasSubstr("every pixel is drawn"));
  expect_refusal("whorl render --snap --iterations 60 --tile-px 256 -o a.tif --overwrite", 2,
                 "write NAME.html");
  expect_refusal(render + "--tile-px 9000", 2, "the nearest --tile-px that works is");
}

}  // namespace
}  // namespace whorl::rotation
