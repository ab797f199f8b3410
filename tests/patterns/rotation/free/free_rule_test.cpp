#include "patterns/families.hpp"
#include "patterns/rotation/free/free_painter.hpp"
#include "tests/support/images.hpp"
#include "tests/support/plain_pattern.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::rotation {
namespace {

Picture walked_for_each_pixel(const Settings& job, const Picture& prototile) {
  OptionReader options(job);
  return picture_of(
      *make_free_painter(free_artwork(options, {prototile, options.canvas()}), test_device(), {}));
}

Picture walked_in_patches(const Settings& job, const Picture& prototile) {
  OptionReader options(job);
  const FreeArtwork artwork = free_artwork(options, {prototile, options.canvas()});
  return picture_of(*make_free_painter(artwork, test_device(), {.square = fastest_walk(artwork).square}));
}

struct Rule {
  int order;
  const char* x;
  const char* y;
  std::function<ComplexPoint(int)> pivot;
};

const Rule gasket{3, "2^l", "1", [](int l) { return ComplexPoint(std::pow(2, l), 1); }};
const Rule cluster{5, "2^l - 1.9^l", "1",
                   [](int l) { return ComplexPoint(std::pow(2, l) - std::pow(1.9, l), 1); }};
const Rule flake{5, "2^l + 0.55", "1", [](int l) { return ComplexPoint(std::pow(2, l) + 0.55, 1); }};
const Rule halves{2, "l * cos(l)", "l * sin(l)", [](int l) { return std::polar<double>(l, l); }};
const Rule wheel{36, "3 * l^2", "-l", [](int l) { return ComplexPoint(3 * l * l, -l); }};

Settings free_settings(PlainJob& job, const Rule& rule) {
  job.order = rule.order;
  job.pivot = rule.pivot;
  Settings settings = job.settings();
  settings.insert({{"order", std::to_string(rule.order)}, {"pivot-x", rule.x}, {"pivot-y", rule.y}});
  return settings;
}

TEST(FreeRule, MatchesCopyAndRotate) {
  struct Case {
    const Rule& rule;
    PlainJob job;
    int least_alpha;
  };
  for (Case each : {Case{gasket, {3, 5, 200, 150, 9.3}, 255},
                    {cluster, {3, 5, 200, 150, 31}, 255},
                    {flake, {5, 4, 200, 150, 40, {-6, 7}, "shape", "cover", "none"}, 40},
                    {halves, {2, 6, 200, 150, 25}, 40},
                    {wheel, {2, 2, 200, 150, 50, {9, 3}, "none"}, 255}}) {
    const Settings settings = free_settings(each.job, each.rule);
    const Picture prototile = waves(each.least_alpha, 255);
    const Picture plain = plain_picture(each.job, prototile, 6);
    EXPECT_GT(psnr(draw(settings, prototile), plain), 34) << testing::PrintToString(settings);
    EXPECT_LT(
        psnr(plain,
             make_picture(200, 150, [&](double, double) { return parse_background(each.job.background); })),
        20);
  }
}

TEST(FreeRule, TinyTilesKeepTheirMeanColour) {
  PlainJob job{3, 8, 64, 64, 0.25};
  const Settings settings = free_settings(job, gasket);
  const Picture drawn = draw(settings, one_colour({250, 200, 0, 255}));
  const Picture plain = plain_picture(job, one_colour({250, 200, 0, 255}), 24);
  EXPECT_GT(psnr(drawn, plain), 30);
  EXPECT_NEAR(mean_colour(drawn)[0], mean_colour(plain)[0], 0.3);
}

TEST(FreeRule, AgreesWithTheLatticeNearItsPrecisionLimit) {
  const Settings lattice = {{"iterations", "34"},
                            {"size", "200x150"},
                            {"tile-px", "50"},
                            {"center", "20000000000.25,-3000000000.5"}};
  Settings free_rule = lattice;
  free_rule["order"] = "4";
  EXPECT_GT(psnr(draw(free_rule, waves()), draw(lattice, waves())), 42);
}

TEST(FreeRule, NoCrackShowsBetweenNeighbours) {
  const Picture picture =
      draw({{"method", "5"}, {"order", "6"}, {"iterations", "4"}, {"size", "300x200"}, {"tile-px", "32"}},
           one_colour({9, 99, 199, 255}));
  EXPECT_EQ(largest_difference(picture, make_picture(300, 200,
                                                     [](double, double) {
                                                       return Colour{9, 99, 199, 255};
                                                     })),
            0);
}

TEST(FreeRule, AnyPiecesGiveTheSamePixels) {
  const Plan plan = plan_with({{"order", "7"}, {"iterations", "3"}, {"size", "150x100"}}, waves(100, 255));
  const auto painter = plan.pattern->painter(test_device());
  EXPECT_TRUE(picture_of(*painter).rgba == picture_of(*painter, {37, 21}).rgba);
}

using FreeRules = Workspace;

TEST_F(FreeRules, TheExamplesRunThroughRanksStoreAndStitcher) {
  must(R"(for job in $SOURCE/examples/*.toml; do
    options="--size 400x400 --shard-pixels 20000 --overwrite"
    whorl render $job $options -o alone.png
    $MPIRUN -n 2 whorl render $job $options -o team.whorl
    rm team.whorl/shards/0003.h5
    whorl render team.whorl/job.toml -o team.whorl
    whorl-stitch team.whorl --overwrite -o team.png
    cmp alone.png team.png
  done)");
  const Picture sierpinski = load_picture(path("team.png"));
  EXPECT_EQ(sierpinski.at(200, 200)[2], 255);
  EXPECT_LT(mean_colour(sierpinski)[2], 250);
}

TEST_F(FreeRules, BadOnesGetOneLine) {
  for (const auto& [options, words] : Settings{{"--order 37", "from 2 to 36"},
                                               {"--pivot-x '2^^l'", "column 3"},
                                               {"--pivot-y 'sqrt(2 - l)'", "no number for l = 3"},
                                               {"--pivot-x '1 / (l - 2)'", "inf for l = 2"},
                                               {"--order 36 --pivot-x 2 --iterations 60", "too long"},
                                               {"--order 3 --iterations 60 --size 99x99 --tile-px 9", "2^40"},
                                               {"--order 3 --iterations 60", "at least 1e-05"},
                                               {"--order 3 --layer 1", "no cells"},
                                               {"--order 3 --pattern substitution", "--order does not work"},
                                               {"--pattern wang", "unknown pattern"}}) {
    expect_refusal("whorl render -o a.png " + options, 2, words);
  }
}

TEST(FreeRule, APictureOfTheLowLevelsIsAsTrueAsTheWholeWalk) {
  const Settings job = {{"order", "12"}, {"iterations", "8"}, {"size", "400x400"}, {"tile-px", "1.5"}};
  for (const Picture& prototile : {waves(), waves(160, 220)}) {
    const Picture fine = draw(overridden({{"size", "1600x1600"}, {"tile-px", "6"}}, job), prototile);
    const Picture truth = make_picture(400, 400, [&](double u, double v) {
      Rgba sum;
      for (int at = 0; at < 16; ++at)
        sum += premultiplied(
            fine.at(static_cast<int>(u * 400) * 4 + at % 4, static_cast<int>(v * 400) * 4 + at / 4));
      return straight(sum * (1.0F / 16));
    });
    const Plan plan = plan_with(job, prototile);
    const auto painter = plan.pattern->painter(test_device());
    const Picture drawn = picture_of(*painter);
    const Picture walked = walked_for_each_pixel(job, prototile);
    EXPECT_GT(psnr(drawn, truth), psnr(walked, truth) - 1);
    EXPECT_FALSE(drawn.rgba == walked.rgba);
    EXPECT_TRUE(drawn.rgba == picture_of(*painter, {137, 21}).rgba);
  }
}

TEST(FreeRule, PixelsDoNotDependOnTheCanvas) {
  for (const char* tile_px : {"0.7", "3", "9", "70"}) {
    const Settings job = {{"order", "5"},     {"method", "2"},      {"iterations", "4"},
                          {"pivot-y", "0.5"}, {"tile-px", tile_px}, {"size", "100x100"}};
    const Picture small = draw(job, photo_like(64));
    for (const auto& [width, height] : {std::pair(102, 100), std::pair(706, 422)}) {
      const Picture large =
          draw(overridden({{"size", fmt::format("{}x{}", width, height)}}, job), photo_like(64));
      const Picture middle =
          make_picture(100, 100, [&, left = width / 2 - 50, top = height / 2 - 50](double u, double v) {
            const std::uint8_t* pixel =
                large.at(left + static_cast<int>(u * 100), top + static_cast<int>(v * 100));
            return Colour{pixel[0], pixel[1], pixel[2], pixel[3]};
          });
      EXPECT_EQ(largest_difference(small, middle), 0) << tile_px << " " << width;
    }
  }
}

TEST(FreeRule, PatchesAgreeWithAWalkForEachPixel) {
  for (const char* tile_px : {"2.5", "9", "70"}) {
    const Picture rim = make_picture(64, 64, [](double u, double v) {
      return Colour{200, static_cast<std::uint8_t>(255 * v), 40,
                    static_cast<std::uint8_t>(u < 0.3 ? 180 : 0)};
    });
    for (const Picture& prototile : {waves(), rim}) {
      const Settings job = {
          {"order", "7"}, {"method", "2"}, {"iterations", "4"}, {"size", "150x100"}, {"tile-px", tile_px}};
      EXPECT_GT(psnr(walked_in_patches(job, prototile), walked_for_each_pixel(job, prototile)), 50)
          << tile_px;
    }
  }
}

}  // namespace
}  // namespace whorl::rotation
