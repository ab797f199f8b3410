#include "image/picture_motion.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

using Animation = Workspace;

TEST_F(Animation, EachFrameIsTheStillOfAMovedPicture) {
  EXPECT_EQ(python(R"(
picture = np.random.default_rng(3).integers(0, 256, (16, 16, 3), dtype=np.uint8)
for name, pixels in ('still', picture), ('turned', np.rot90(picture, -1)), ('moved', np.roll(picture, (-4, 8), (0, 1))):
    Image.fromarray(pixels).save(name + '.png'))"),
            "");
  must(R"(render='whorl render --method 5 --size 96x64 --tile-px 40'
    for name in still turned moved; do $render --prototile $name.png -o $name.tif; done
    $render --prototile still.png --frames 4 -o turn.tif
    $render --prototile still.png --frames 4 --move 1,-0.5 -o move%02d.tif
    same_pixels still.tif turn-0000.tif; same_pixels turned.tif turn-0001.tif; same_pixels moved.tif move02.tif)");
  EXPECT_TRUE(exists("turn-0003.tif") && !exists("turn-0004.tif"));
}

TEST_F(Animation, RanksShareTheFramesAndFfmpegReadsThem) {
  const std::string render = "whorl render --size 96x64 --frames 12 --turn 90 --move 0,1 ";
  must("mkdir alone team\n" + render + "-o alone/f.png\n$MPIRUN -n 3 " + render +
       "-o team/f.png; diff -r alone team");

  EXPECT_EQ(
      must("ffmpeg -v error -i alone/f-%04d.png -f framemd5 - | grep -v '^#' | cut -d, -f6 | sort -u | wc -l")
          .out,
      "12\n");
  must("rm alone/f-000[0-4].png");
  expect_refusal(render + "--method 5 -o alone/f.png", 2, "f-0005.png' already exists");
  EXPECT_THAT(must(render + "-o alone/f.png; diff -r alone team").err, HasSubstr("7 of 12 frames were kept"));
  expect_refusal(render + "-o f.whorl", 2, "frames are images");
  expect_refusal("whorl render --turn 90 -o f.png", 2, "without --frames");
  expect_refusal("whorl render --frames 0 -o f.png", 2, "from 1 to");
}

TEST_F(Animation, ASweepGivesTheStillsOfItsValuesInEveryFamily) {
  for (const auto& [job, sweep, middle] : std::vector<std::array<std::string, 3>>{
           {"--iterations 60 --tile-px 30", "center=100000000000000001,5..100000000000000002,-4",
            "--center 100000000000000001.5,0.5"},
           {"--tile-px 30", "rotate=0..50 --sweep iterations=1..6", "--rotate 25 --iterations 4"},
           {"--pattern dynamics --samples 1", "epsilon=0.1..2e-1", "--epsilon 0.15"},
           {"--pattern tiles", "tile-size=2mm..4mm", "--tile-size 3mm"},
           {"--pattern scatter --dimensions 3 --points 128 --density 300", "slice=0..0.5", "--slice 0.25"},
           {"--pattern stipple", "dots=100..900", "--dots 500"},
           {"--pattern fill --count 50", "c=1.1..1.3", "--c 1.2"}}) {
    must(fmt::format(
        "job='whorl render {} --size 96x64 --overwrite'; $job --frames 3 --sweep {} -o new/folder/f.png\n"
        "$job {} -o still.png; same_pixels still.png new/folder/f-0001.png",
        job, sweep, middle));
  }
  for (const auto& [options, words] : Settings{{"--sweep tile-px", "use NAME=A..B"},
                                               {"--sweep tile-pix=1..2", "did you mean 'tile-px'"},
                                               {"--sweep mirror=0..1", "is no number"},
                                               {"--sweep center=1,2..3", "only in their numbers"},
                                               {"--sweep opacity=0.5..7", "from 0 to 1"},
                                               {"--pattern tiles", "add --sweep"},
                                               {"--pattern fill --turn 9", "with --pattern fill"}})
    expect_refusal("whorl render --frames 3 -o other/f.png " + options, 2, words);
}

TEST_F(Animation, AFillAppearsInTheOrderOfPlacing) {
  must(
      "job='whorl render --pattern fill --count 300 --size 200x200 --background none'\n"
      "$MPIRUN -n 2 $job --frames 5 -o f.png; $job -o all.png; same_pixels all.png f-0004.png");
  EXPECT_EQ(
      python("frames = np.array([np.asarray(Image.open(f'f-000{k}.png'))[..., 3] for k in range(5)], int)\n"
             "print(np.diff(frames, axis=0).min(), (np.diff(frames.mean((1, 2)), prepend=0) > 5).all())"),
      "0 True\n");
}

TEST(Motion, KeepsAnOpaquePictureOpaque) {
  const Picture picture = moved(waves(), {0.37, -2.1, 33});
  EXPECT_NEAR(mean_colour(picture)[3], 255, 1e-6);
  EXPECT_LT(psnr(picture, waves()), 20);
}

}  // namespace
}  // namespace whorl
