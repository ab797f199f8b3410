#include <cmath>

#include "patterns/rotation/paint/painters.hpp"
#include "patterns/rotation/paint/recipes.hpp"
#include "tests/support/images.hpp"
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
  int kind = 0;
};

std::vector<Drawing> drawings() {
  return {{"ink", rings(0.002, 0), kernel::RECIPE_INK},
          {"uneven ink", rings(0.002, 8), kernel::RECIPE_COUNTS},
          {"colours", rings(0.002, 230), kernel::RECIPE_STEPS},
          {"soft brush", rings(0.06, 230), kernel::RECIPE_STEPS},
          {"faint", waves(13, 13), kernel::RECIPE_WEIGHTS}};
}

const Settings deep = {{"method", "5"},
                       {"iterations", "40"},
                       {"center", "1466015503701.3,317401667137.6"},
                       {"size", "700x300"},
                       {"tile-px", "101.3"}};

/// Of the painter against the host, which composites every repeat in its true order at four points of a
/// pixel.
double agreement_with_whole_stacks(const Settings& view, const Picture& picture) {
  const RotationArtwork artwork = artwork_of(view, picture);
  const RotationArtwork fine = artwork_of(
      overridden({{"size", "1400x600"}, {"tile-px", fmt::format("{}", 2 * artwork.tile_px())}}, view),
      picture);
  const Reference reference = rotation_reference(fine);
  return psnr(picture_of(*make_rotation_painter(artwork, test_device())),
              make_picture(700, 300, [&](double u, double v) {
                Rgba sum;
                for (int at = 0; at < 4; ++at)
                  sum += reference(static_cast<int>(u * 700) * 2 + at % 2,
                                   static_cast<int>(v * 300) * 2 + at / 2);
                return straight(sum * 0.25F);
              }));
}

TEST(Recipes, AgreeWithTheWholeStack) {
  for (const Drawing& drawing : drawings()) {
    for (const Settings& view : {deep, overridden({{"iterations", "2"}, {"center", "4,1"}}, deep)}) {
      const RotationArtwork artwork = artwork_of(view, drawing.picture);
      const TileTexels texels({}, artwork, axes_of(artwork.view, 2, 0), 8, 0);
      EXPECT_EQ(RecipeKind::suiting(texels.texture(), artwork.prototile.opacity == Opacity::even,
                                    artwork.view.iterations, 8)
                    .number,
                drawing.kind)
          << drawing.name;
      // Tiles' centres are rounded to a quarter of a pixel, which the host does not do.
      EXPECT_GT(agreement_with_whole_stacks(view, drawing.picture), 25)
          << drawing.name << " " << artwork.view.iterations;
    }
  }
}

TEST(Recipes, SkippingWhatIsClearChangesNoByte) {
  const Device like_a_gpu(test_device().info(), {4, 1, 64, false});
  for (const Drawing& drawing : drawings()) {
    const RotationArtwork artwork = artwork_of(deep, drawing.picture);
    const auto painter = make_span_painter(artwork, test_device());
    const Bytes usual = picture_of(*painter).rgba;
    EXPECT_TRUE(picture_of(*painter, {37, 5}).rgba == usual) << drawing.name;
    EXPECT_TRUE(picture_of(*make_span_painter(artwork, like_a_gpu, 0)).rgba == usual) << drawing.name;
  }
}

TEST(Recipes, OnlyASmoothPictureGetsOneSample) {
  for (const auto& [softness, tile_px, samples] :
       {std::tuple(0.002, "500", 4), std::tuple(0.06, "1500", 1)}) {
    const Settings view = overridden({{"iterations", "4"}, {"center", "16,1"}, {"tile-px", tile_px}}, deep);
    const RotationArtwork artwork = artwork_of(view, rings(softness, 230));
    EXPECT_EQ(TileTexels({}, artwork, axes_of(artwork.view, 2, 0), 8, 0).samples(), samples);
    EXPECT_GT(agreement_with_whole_stacks(view, rings(softness, 230)), 47);
  }
}

TEST(Recipes, AClearPictureLeavesTheBackground) {
  EXPECT_EQ(mean_colour(draw(overridden({{"background", "black"}}, deep), one_colour({9, 9, 9, 0})))[0], 0);
}

}  // namespace

}  // namespace whorl::rotation
