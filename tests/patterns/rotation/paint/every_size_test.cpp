#include <cmath>

#include "patterns/rotation/paint/mosaic/mosaic.hpp"
#include "tests/support/images.hpp"
#include "tests/support/plain_pattern.hpp"
#include "tests/support/true_colours.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::rotation {
namespace {

/// Circles on a clear ground. `alpha` goes by the distance from a circle, in pixels of the picture.
Picture thin_circles(bool is_coloured = false) {
  return circles([](double distance) { return std::clamp(3.5 - distance, 0.0, 1.0); }, is_coloured);
}

Picture soft_circles() {
  return circles([](double distance) { return 0.8 * std::exp(-distance * distance / 225); }, true);
}

/// Each turn by a half of it lies on itself.
Picture symmetric_circles() {
  const Picture one = thin_circles();
  return make_picture(1024, 1024, [&](double u, double v) {
    const std::uint8_t* pixel =
        one.at(static_cast<int>(2047 * std::min(u, 1 - u)), static_cast<int>(2047 * std::min(v, 1 - v)));
    return Colour{pixel[0], pixel[1], pixel[2], pixel[3]};
  });
}

struct Artwork {
  std::string name;
  std::function<Picture()> picture;
  int iterations = 0;
  Settings settings{};
};

void PrintTo(const Artwork& artwork, std::ostream* out) {  // NOLINT(readability-identifier-naming)
  *out << artwork.name;
}

class EverySize : public testing::TestWithParam<Artwork> {};

INSTANTIATE_TEST_SUITE_P(
    Prototiles, EverySize,
    testing::Values(
        Artwork{"Lines", [] { return thin_circles(); }, 6},
        Artwork{"DeepLines", [] { return thin_circles(); }, 30},
        Artwork{"ColouredBoxes", [] { return thin_circles(true); }, 8, {{"mask", "none"}}},
        Artwork{"SoftBrush", soft_circles, 9, {{"background", "none"}}},
        Artwork{"Mirrored", symmetric_circles, 7},
        Artwork{"MirroredSquares", symmetric_circles, 9, {{"method", "3"}}},
        Artwork{"Stars", [] { return thin_circles(true); }, 13, {{"method", "2"}}},
        Artwork{"FaintLines", [] { return thin_circles(true); }, 20, {{"opacity", "0.002"}}},
        Artwork{"CutOutLines", [] { return thin_circles(true); }, 9, {{"cut-out", "true"}}},
        Artwork{"TranslucentLines",
                [] { return thin_circles(true); },
                9,
                {{"cut-out", "true"}, {"opacity", "0.1"}}},
        Artwork{"TranslucentMirrored", symmetric_circles, 7, {{"cut-out", "true"}, {"opacity", "0.3"}}},
        Artwork{"FaintPhoto", [] { return photo_like(256); }, 60, {{"opacity", "5e-11"}}}),
    testing::PrintToStringParamName());

TEST_P(EverySize, HasTheColoursOfItsPoints) {
  const auto& [name, make, iterations, settings] = GetParam();
  const Picture prototile = make();
  const double reach = std::exp2(iterations);
  for (const double tile_px : {150 / reach, 0.7, 3.1, 8.0, 40.0, 100.0, 251.37, 900.0}) {
    Settings job = overridden(settings, {{"method", "5"},
                                         {"cut-out", "false"},
                                         {"iterations", std::to_string(iterations)},
                                         {"size", tile_px > 100 ? "1200x900" : "300x300"},
                                         {"tile-px", Decimal::near(tile_px, 8).text()}});
    if (tile_px * reach > 1000 && job["method"] == "5")
      job["center"] = fmt::format("{:.1f},{:.1f}", 1.3337 * reach, 0.2889 * reach);
    const Agreement agreement =
        agreement_with_truth(draw(job, prototile), artwork_of(job, prototile), prototile,
                             job.contains("opacity") ? std::stod(job["opacity"]) : 1, 300,
                             iterations > 20 ? 16 : 20, job["cut-out"] == "true");
    EXPECT_LT(agreement.tone, 3) << tile_px;
    EXPECT_GT(agreement.decibels, tile_px >= 8 ? 30 : 26) << tile_px;
  }
}

// That truth uses Whorl's own stacks. This one lays down every tile.
TEST(EverySizeOfLines, MatchesCopyAndRotate) {
  for (const double tile_px : {0.9, 9.0, 70.0}) {
    PlainJob job{5, 5, 40, 30, tile_px, {7.3, 3.1}};
    job.background = "white";
    const Picture found = draw(overridden({{"cut-out", "false"}}, job.settings()), thin_circles());
    const Picture plain = plain_picture(job, thin_circles(), 23, std::clamp((8 - tile_px) / 5, 0.0, 1.0));
    EXPECT_NEAR(mean_colour(found)[0], mean_colour(plain)[0], 2) << tile_px;
    EXPECT_GT(psnr(found, plain), 30) << tile_px;
  }
}

TEST(EverySizeOfLines, KeepsItsToneUnderAFreeRule) {
  for (const double tile_px : {0.9, 8.0, 128.0, 512.0}) {
    PlainJob job{5, 5, 100, 80, tile_px, {7.3, 3.1}};
    job.background = "white";
    const Picture found =
        draw(overridden({{"cut-out", "false"}, {"order", "6"}, {"pattern", "free"}}, job.settings()),
             thin_circles());
    EXPECT_NEAR(mean_colour(found)[0], mean_colour(plain_picture(job, thin_circles(), 7))[0], 3) << tile_px;
  }
}

TEST(EverySizeOfLines, HasNoStepWhereTheWayOfPaintingChanges) {
  for (const Picture& prototile : {thin_circles(), soft_circles()}) {
    for (const double tile_px : {0.25, 1.0, 2.0, 3.0, 8.0, 24.0, 160.0, 320.0, 512.0}) {
      const auto drawn = [&](double factor) {
        return draw({{"method", "5"},
                     {"iterations", "10"},
                     {"center", "1365.3,295.8"},
                     {"size", "400x300"},
                     {"tile-px", fmt::format("{}", tile_px * factor)}},
                    prototile);
      };
      const Picture above = drawn(1.00001);
      const Picture below = drawn(0.99999);
      EXPECT_NEAR(mean_colour(above)[0], mean_colour(below)[0], 2) << tile_px;
      EXPECT_GT(psnr(above, below), 28) << tile_px;
    }
  }
}

TEST(Mosaic, APixelDependsOnlyOnItsPlace) {
  const Device like_a_gpu(test_device().info(), {4, 1, 64, false});
  for (const char* tile_px : {"0.3", "5.3", "201.7"}) {
    const RotationArtwork artwork = artwork_of(
        {{"method", "5"}, {"iterations", "9"}, {"mask", "none"}, {"size", "333x90"}, {"tile-px", tile_px}},
        thin_circles(true));
    const auto painter = make_mosaic_painter(artwork, test_device());
    const Bytes usual = picture_of(*painter).rgba;
    EXPECT_TRUE(picture_of(*painter, {37, 5}).rgba == usual) << tile_px;
    EXPECT_TRUE(picture_of(*make_mosaic_painter(artwork, like_a_gpu)).rgba == usual) << tile_px;
  }
}

using SvgEdges = Workspace;

TEST_F(SvgEdges, AreNotThickenedByRepeats) {
  // The stripe is the same after a half turn, and the dot has its own translucency.
  const std::string stripe =
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"><path d="M20 31L80 69" stroke="black" stroke-width="1.6"/>)";
  must("cat >solid.svg <<'END'\n" + stripe + "</svg>\nEND\ncat >mixed.svg <<'END'\n" + stripe +
       R"(<circle cx="50" cy="20" r=".5" opacity=".5"/></svg>)" + "\nEND");
  // Each cell lies under three centres at most, and under 2.25 on average.
  const double ink = 255 * 2.25 * std::hypot(60, 38) * 1.6 / (50 * 50 * 1.5 * std::sqrt(3));
  for (const std::string file : {"solid.svg", "mixed.svg"}) {
    for (const char* tile_px : {"0.01", "16", "100"}) {
      must(
          fmt::format("whorl render --prototile {} --method 5 --iterations 40 --center "
                      "1466015503701,317401667137 --size 900x900 --tile-px {} --overwrite -o a.whorl\n"
                      "whorl-stitch a.whorl --overwrite -o a.png; whorl render a.whorl/job.toml --overwrite "
                      "-o b.png; same_pixels a.png b.png",
                      file, tile_px));
      EXPECT_NEAR(255 - mean_colour(load_picture(path("a.png")))[0], ink, 0.06 * ink)
          << file << " " << tile_px;
    }
  }
}

TEST_F(SvgEdges, AreKeptInAPngOfTheDrawingUnlessTheUserDeclines) {
  write(
      "a.svg",
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 500 500" fill="none" stroke="#124" stroke-width="4"><circle cx="200" cy="230" r="150"/><path d="M0 400C200 0 300 600 500 90"/></svg>)");
  must("vips svgload a.svg a.png");
  const auto tone_of = [&](const std::string& options) {
    must("whorl render --size 700x700 --overwrite -o a.whorl " + options +
         "\nwhorl render a.whorl/job.toml --overwrite -o b.png");
    return mean_colour(load_picture(path("b.png")))[0];
  };
  for (const std::string tile_px : {"8", "100", "700"}) {
    const std::string view = " --method 5 --iterations 7 --center 170,37 --tile-px " + tile_px;
    const double tone = tone_of("--prototile a.svg" + view);
    EXPECT_NEAR(tone_of("--prototile a.png" + view), tone, 1) << tile_px;
    EXPECT_NEAR(tone_of("--prototile a.png --order 6" + view), tone, 3) << tile_px;
    EXPECT_LT(tone_of("--prototile a.png --cut-out=false" + view), tone - 4) << tile_px;
  }
}

TEST(SmoothedEdges, AreToldFromWashes) {
  EXPECT_TRUE(has_only_smoothed_edges(thin_circles()));
  EXPECT_TRUE(has_only_smoothed_edges(
      circles([](double distance) { return std::clamp(1.1 - distance, 0.0, 1.0); }, false)));
  EXPECT_FALSE(has_only_smoothed_edges(soft_circles()));
  EXPECT_FALSE(has_only_smoothed_edges(
      circles([](double distance) { return distance < 3    ? 1
                                           : distance < 12 ? 0.3
                                                           : 0; }, true)));
}

}  // namespace
}  // namespace whorl::rotation
