#include <cmath>

#include "patterns/rotation/paint/spans/span_painter.hpp"
#include "tests/support/images.hpp"
#include "tests/support/true_colours.hpp"
#include "tests/support/workspace.hpp"

namespace whorl::rotation {
namespace {

/// Rings on a clear ground, whose edges fade over `softness` of the picture.
Picture rings(double softness, int colourfulness) {
  return make_picture(256, 256, [=](double u, double v) {
    const double from_ring = std::abs(std::fmod(std::hypot(u - 0.3, v - 0.4), 0.25) - 0.125);
    const auto tint = [&](double angle) {
      return static_cast<std::uint8_t>(20 + colourfulness * (1 + std::sin(angle)) / 2);
    };
    return Colour{tint(9 * u), tint(7 * v), tint(5 * (u + v)),
                  static_cast<std::uint8_t>(
                      255 * std::clamp((0.012 + softness - from_ring) / (2 * softness), 0.0, 1.0))};
  });
}

struct Drawing {
  std::string name;
  Picture picture;
};

std::vector<Drawing> drawings() {
  return {{"ink", rings(0.002, 0)},
          {"uneven ink", rings(0.002, 8)},
          {"colours", rings(0.002, 230)},
          {"soft brush", rings(0.06, 230)},
          {"faint", waves(13, 13)}};
}

const Settings deep = {
    {"method", "5"},     {"iterations", "40"}, {"center", "1466015503701.3,317401667137.6"},
    {"size", "700x300"}, {"cut-out", "false"}, {"tile-px", "101.3"}};

TEST(Recipes, AgreeWithTheWholeStack) {
  for (const Drawing& drawing : drawings()) {
    for (const Settings& view : {deep, overridden({{"iterations", "2"}, {"center", "4,1"}}, deep)}) {
      const RotationArtwork artwork = artwork_of(overridden({{"tile-px", "613.3"}}, view), drawing.picture);
      const Picture drawn = picture_of(*make_composite_painter(artwork, test_device()));
      EXPECT_GT(agreement_with_truth(drawn, artwork, drawing.picture, 1, 2000, 8).decibels, 33)
          << drawing.name << " " << artwork.view.iterations;
    }
  }
}

TEST(Recipes, SkippingWhatIsClearChangesNoByte) {
  const Device like_a_gpu(test_device().info(), {4, 1, 64, false});
  for (const Drawing& drawing : drawings()) {
    const RotationArtwork artwork = artwork_of(deep, drawing.picture);
    const auto painter = make_composite_painter(artwork, test_device());
    const Bytes usual = picture_of(*painter).rgba;
    EXPECT_TRUE(picture_of(*painter, {37, 5}).rgba == usual) << drawing.name;
    EXPECT_TRUE(picture_of(*make_composite_painter(artwork, like_a_gpu, 0)).rgba == usual) << drawing.name;
  }
}

TEST(Recipes, HoldForHardenedAndForSmoothPictures) {
  for (const auto& [softness, tile_px, iterations, decibels] :
       {std::tuple(0.002, "500", "9", 33), std::tuple(0.06, "1500", "4", 45)}) {
    const Settings view =
        overridden({{"iterations", iterations}, {"center", "16,1"}, {"tile-px", tile_px}}, deep);
    const RotationArtwork artwork = artwork_of(view, rings(softness, 230));
    const Picture drawn = picture_of(*make_composite_painter(artwork, test_device()));
    EXPECT_GT(agreement_with_truth(drawn, artwork, rings(softness, 230), 1, 2000, 8).decibels, decibels);
  }
}

TEST(Recipes, AClearPictureLeavesTheBackground) {
  EXPECT_EQ(mean_colour(draw(overridden({{"background", "black"}}, deep), one_colour({9, 9, 9, 0})))[0], 0);
}

}  // namespace

TEST(Recipes, SharedSpritesChangeNoByte) {
  // A wide reading shares sprites, and one of 37 pixels cannot.
  for (const std::string method : {"2", "3", "5"}) {
    for (const std::string mask : {"shape", "none"}) {
      const Settings view = {{"method", method},
                             {"mask", mask},
                             {"iterations", "12"},
                             {"size", "2600x70"},
                             {"tile-px", method == "3" ? "37" : "36"},
                             {"cut-out", "false"}};
      const RotationArtwork artwork = artwork_of(view, rings(0.06, 230));
      const auto painter = make_composite_painter(artwork, test_device());
      EXPECT_TRUE(picture_of(*painter).rgba == picture_of(*painter, {37, 70}).rgba) << method << " " << mask;
    }
  }
}

}  // namespace whorl::rotation
