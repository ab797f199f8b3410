#include <fmt/format.h>

#include "job/job_file.hpp"
#include "patterns/wang/plain_patches.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::wang {
namespace {

TEST(MinimumCut, FollowsAValley) {
  constexpr int side = 40;
  std::vector<float> costs(side * side, 1);
  const auto valley = [](int x) {
    return side - 1 - x + (x > 8 && x < 30 ? std::min({x - 8, 30 - x, 5}) / 2 : 0);
  };
  for (int x = 0; x < side; ++x) {
    for (int y = valley(x); y < (x > 0 ? std::max(valley(x - 1), valley(x) + 1) : side); ++y)
      costs[y * side + x] = 0;
  }
  const std::vector<float> inside = inside_minimum_cut(costs, side);
  for (int at = 0; at < side * side; ++at) {
    if (costs[at] == 1) {
      EXPECT_EQ(inside[at], at / side < valley(at % side) ? 1 : 0) << at;
    }
  }
}

class TextureTiles : public Workspace {
 protected:
  /// Wang tiles in the order that game makers use, each with a road to those edges whose bit is set.
  void write_roads() const {
    EXPECT_EQ(python("sheet = np.zeros((80, 80, 3), np.uint8)\n"
                     "for at, bits in enumerate([4, 6, 14, 12, 5, 7, 15, 13, 1, 3, 11, 9, 0, 2, 10, 8]):\n"
                     "  tile = sheet[at // 4 * 20:, at % 4 * 20:][:20, :20]\n"
                     "  for turn in range(4): np.rot90(tile, turn)[:12, 7:13] |= 255 * (bits >> turn & 1)\n"
                     "Image.fromarray(sheet).save('roads.png')"),
              "");
  }

  void write_pebbles() const {
    EXPECT_EQ(
        python("from PIL import ImageFilter\n"
               "noise = np.random.default_rng(1).integers(0, 256, (200, 260, 3), dtype=np.uint8)\n"
               "soft = np.asarray(Image.fromarray(noise).filter(ImageFilter.GaussianBlur(2))) * 4.0 - 384\n"
               "lit = soft * np.linspace(0.6, 1.2, 260)[:, None]\n"
               "Image.fromarray(lit.clip(0, 255).astype(np.uint8)).save('pebbles.png')"),
        "");
  }

  /// The mean step between neighbouring pixels at the roughest place within a tile, against the usual one.
  [[nodiscard]] double seam_ratio(const std::string& image, int side) const {
    return std::stod(python(
        fmt::format("a = np.asarray(Image.open('{0}').convert('L')).astype(float)\n"
                    "steps = [abs(b - np.roll(b, 1, 1)).mean(0).reshape(-1, {1}).mean(0) for b in (a, a.T)]\n"
                    "print(np.max(steps) / np.mean(steps))",
                    image, side)));
  }
};

TEST_F(TextureTiles, AGameMakersAtlasIsRecognisedAndEveryRoadJoins) {
  write_roads();
  const Outcome outcome = must("whorl render --pattern tiles --atlas roads.png --size 400x400 -o a.png");
  EXPECT_THAT(outcome.err,
              testing::AllOf(HasSubstr("--tiling wang"), HasSubstr("--colors 2"), Not(HasSubstr("seams"))));
  EXPECT_EQ(
      python(
          "a = np.asarray(Image.open('a.png'))[..., 0]\n"
          "print((a[:, 19:-1:20] == a[:, 20::20]).all(), (a[19:-1:20] == a[20::20]).all(),\n"
          "  len({a[y:y + 20, x:x + 20].tobytes() for y in range(0, 400, 20) for x in range(0, 400, 20)}))"),
      "True True 16\n");
  EXPECT_THAT(
      must("whorl render --pattern tiles --atlas roads.png --layout indexed --size 99x99 -o b.png").err,
      HasSubstr("seams will show"));
}

TEST_F(TextureTiles, APhotographGivesTilesWithoutSeams) {
  write_pebbles();
  must(
      "whorl render --pattern tiles --photo pebbles.png --patch 48 --colors 4 --wrap 20 -o a.png "
      "--save-tiles set.png;"
      "vips crop pebbles.png part.png 0 0 192 192;"
      "whorl render --pattern tiles --atlas part.png --colors 2 --wrap 20 -o cut.png");
  EXPECT_LT(seam_ratio("a.png", 48), 1.35);
  EXPECT_LT(seam_ratio("set.png", 48), 1.35);
  EXPECT_GT(seam_ratio("cut.png", 48), 3);
  // The photograph's left is half as bright as its right.
  EXPECT_LT(std::stod(python("print(np.asarray(Image.open('a.png').convert('L').reduce(48)).std())")), 4);
  must("whorl render --pattern tiles --atlas set.png --wrap 20 -o b.png; same_pixels a.png b.png");
}

class Lawns : public TextureTiles {
 protected:
  void expect_no_seam_and_no_period(const Path& photo) {
    must("whorl render --pattern tiles --wrap 24 --overwrite -o a.png --photo " + photo.string());
    EXPECT_LT(seam_ratio("a.png", 84), 1.3);
    EXPECT_LT(
        std::stod(python("a = np.asarray(Image.open('a.png').convert('L')).astype(float); a -= a.mean()\n"
                         "alike = np.fft.irfft2(abs(np.fft.rfft2(a)) ** 2) / (a * a).sum()\n"
                         "print(np.roll(alike, (10, 10), (0, 1))[21:].max())")),
        0.1);
  }
};

TEST_F(Lawns, ADrawnOneHasNoSeamAndNoPeriod) {
  EXPECT_EQ(python(R"(
from PIL import ImageDraw
random, lawn = np.random.default_rng(1), Image.new('RGB', (1024, 1024), (20, 40, 10))
for x, y, turn, light in random.random((30000, 4)) * (1080, 1080, 6.3, 1) - (28, 28, 0, 0):
    ImageDraw.Draw(lawn).line((x, y, x + 28 * np.cos(turn), y + 28 * np.sin(turn)),
                              (int(30 + 110 * light), int(60 + 160 * light), int(10 + 60 * light)), 3)
lawn.reduce(2).save('lawn.png')
)"),
            "");
  expect_no_seam_and_no_period(path("lawn.png"));
}

TEST_F(Lawns, ARealOneHasNoSeamAndNoPeriod) {
  expect_no_seam_and_no_period(samples_path("grass.png"));
}

TEST(GridView, FarPlacesAreExactAndSeedsDiffer) {
  const Settings job = {{"pattern", "tiles"}, {"patch", "16"}, {"tile-px", "20"}, {"size", "100x60"}};
  const auto at = [&](const std::string& centre) { return draw(overridden({{"center", centre}}, job)); };
  const Picture near = at("3.25,-2.5");
  EXPECT_EQ(near.rgba, at("5930659848000000000000000000000003.25,-5930659850.5").rgba);
  const Picture far = at("1000000000000000000000000000000.25,-7");
  const Picture beside = at("1000000000000000000000000000001.75,-7");
  EXPECT_NE(near.rgba, far.rgba);
  for (int at_pixel = 0; at_pixel < 70 * 60; ++at_pixel)
    ASSERT_EQ(*far.at(at_pixel % 70 + 30, at_pixel / 70), *beside.at(at_pixel % 70, at_pixel / 70));
  EXPECT_NE(draw(job).rgba, draw(overridden({{"seed", "2"}}, job)).rgba);
}

TEST_F(TextureTiles, EnlargingInterpolatesAcrossBorders) {
  const std::string job = "whorl render --pattern tiles --tiling wang --patch 16 --wrap 6 ";
  must(job + "-o small.png;" + job + "--tile-px 48 -o large.png");
  EXPECT_EQ(python("small = np.tile(np.asarray(Image.open('small.png')), (3, 3, 1))\n"
                   "expected = np.asarray(Image.fromarray(small).resize((864, 864), "
                   "Image.BILINEAR))[288:576, 288:576]\n"
                   "print(abs(expected.astype(int) - np.asarray(Image.open('large.png'))).max() <= 1)"),
            "True\n");
}

TEST_F(TextureTiles, AStoreKeepsTheSetAndMendsIt) {
  write_pebbles();
  const std::string job =
      "whorl render --pattern tiles --photo pebbles.png --colors 2 --size 900x700 --tile-px 40.5 ";
  must(job + "-o a.png; $MPIRUN -n 2 " + job +
       "--shard-pixels 90000 -o b.whorl; cp b.whorl/tiles.png kept.png;" +
       "echo >>b.whorl/tiles.png; rm b.whorl/shards/0002.h5");
  EXPECT_THAT(run("whorl verify b.whorl").out, HasSubstr("tiles.png' is altered"));
  must(
      "whorl render b.whorl/job.toml -o b.whorl; cmp kept.png b.whorl/tiles.png; whorl-stitch b.whorl -o "
      "b.png;"
      "cmp a.png b.png");
}

TEST_F(TextureTiles, BadParametersAreRefused) {
  write_roads();
  write_pebbles();
  for (const auto& [options, words] : Settings{{"--colors 9", "from 2 to 8"},
                                               {"--wrap 0", "--wrap is '0'"},
                                               {"--tile-px 0.5", "from 1 to"},
                                               {"--seed -1", "--seed is '-1'"},
                                               {"--colors 8 --patch 512", "from 8 to 256"},
                                               {"--atlas pebbles.png", "260x200 pixels, which is no grid"},
                                               {"--atlas roads.png --colors 3", "no grid of 81"},
                                               {"--atlas roads.png --layout 1,2,3", "each tile's index once"},
                                               {"--atlas roads.png --photo pebbles.png", "with --atlas"},
                                               {"--photo pebbles.png --tiling wang", "makes corner tiles"},
                                               {"--photo pebbles.png --patch 120", "twice as wide and high"},
                                               {"--save-tiles set.jpg", "end the name in .png"},
                                               {"--save-tiles roads.png", "--overwrite"},
                                               {"--save-tiles ./a.png", "its own name"},
                                               {"--save-points a.csv", "does not work with this pattern"}}) {
    expect_refusal("whorl render --pattern tiles -o a.png " + options, 2, words);
  }
}

}  // namespace
}  // namespace whorl::wang
