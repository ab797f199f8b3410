#include "patterns/rotation/free/subtree_picture.hpp"

#include <cmath>

#include "base/pipeline.hpp"
#include "base/profile.hpp"
#include "base/random.hpp"
#include "patterns/rotation/free/subtrees.hpp"

namespace whorl::rotation {
namespace {

/// A clear texel lies all around it.
int picture_side(const FreeArtwork& artwork, int level) {
  return 2 * static_cast<int>(std::ceil(artwork.radius_px(level) * SubtreePicture::texels_per_pixel)) + 2;
}

}  // namespace

int level_worth_a_picture(const FreeArtwork& artwork) {
  if (artwork.pixels_per_unit >= 2 || artwork.mean_tests < 20) return 0;
  // A texel takes the host about as long as a pixel would take the kernel. The image's size must not count.
  constexpr double widest = 384;
  int level = 0;
  while (level < artwork.rule.iterations() &&
         2 * artwork.radius_px(level + 1) * SubtreePicture::texels_per_pixel <= widest)
    ++level;
  return level;
}

SubtreePicture picture_of_subtree(const Context& context, const FreeArtwork& artwork, int level) {
  const StageTimer timer(Stage::prepare);
  const int side = picture_side(artwork, level);
  SubtreePicture picture{level, side, std::vector<Rgba>(std::int64_t{side} * side)};
  const TextureSampler sampler(artwork.prototile, artwork.pixels_per_unit);
  // Tiles of a few texels would beat with a regular grid of samples.
  const double jitter = artwork.pixels_per_unit * SubtreePicture::texels_per_pixel < 2 ? 1 : 0;
  run_in_parallel(context, side, [&](int /*thread*/, std::int64_t row) {
    Random random{row};
    const auto place = [&](std::int64_t texel) {
      return (static_cast<double>(texel) + 0.5 + jitter * (random.unit() - 0.5) - side / 2.0) /
             SubtreePicture::texels_per_pixel;
    };
    for (int column = 0; column < side; ++column)
      picture.texels[row * side + column] = colour_at(
          artwork, sampler, {}, level, {place(column), place(row)},
          artwork.takes_points ? std::optional(Prototile::threshold_for(column + 29 * row)) : std::nullopt);
  });
  return picture;
}

}  // namespace whorl::rotation
