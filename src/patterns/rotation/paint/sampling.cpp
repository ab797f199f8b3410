#include "patterns/rotation/paint/tile_texels.hpp"

#include <cmath>

#include "base/random.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/stack.hpp"

namespace whorl::rotation {
namespace {

constexpr int trials = 1024;
/// The points along a side of a pixel that stand for all of it.
constexpr int true_side = 7;

Rgba repeated(const Rgba& colour, float times) {
  return colour.alpha <= 0
             ? Rgba()
             : colour * ((1 - std::pow(std::max(1 - colour.alpha, 0.0F), times)) / colour.alpha);
}

/// The mean of a square of points under each count of duplicates.
std::array<Rgba, 3> mean_of(const RotationArtwork& artwork, Offset middle, int side,
                            const std::array<float, 3>& duplicates) {
  std::array<Rgba, 3> means;
  const auto from_middle = [&](int index) {
    return ((index + 0.5) / side - 0.5) / artwork.pixels_per_unit();
  };
  for (int point = 0; point < side * side; ++point) {
    const Offset box = artwork.prototile.half_box;
    const Rgba colour = artwork.prototile.at(
        {std::clamp(middle.x + from_middle(point % side), -box.x * 0.9999, box.x * 0.9999),
         std::clamp(middle.y + from_middle(point / side), -box.y * 0.9999, box.y * 0.9999)});
    for (std::size_t at = 0; at < means.size(); ++at)
      means[at] += repeated(colour, duplicates[at]) * (1 / static_cast<float>(side * side));
  }
  return means;
}

/// In 8-bit steps squared, on black or on white, whichever is worse.
double squared_error(Rgba found, const Rgba& wanted) {
  found += wanted * -1;
  double squares = 0;
  for (const float channel : {found.red, found.green, found.blue})
    squares += std::pow(255 * std::max(std::abs(channel), std::abs(channel - found.alpha)), 2) / 3;
  return squares;
}

}  // namespace

int samples_needed(const RotationArtwork& artwork) {
  if (!artwork.shows_duplicates() || !artwork.needs_true_samples()) return 1;

  // Few repeats show a picture's detail most, and many its faint rim.
  const auto most = static_cast<float>(
      std::clamp(std::pow(1.5, artwork.view.iterations) * artwork.prototile.faintness / 2, 1.0, 1e6));
  const std::array duplicates = {1.0F, std::sqrt(most), most};
  // By the side of the square of samples, then by the duplicates.
  std::array<std::array<double, 3>, 3> errors{};
  Random random{1};
  for (int trial = 0; trial < trials; ++trial) {
    const Offset middle{(2 * random.unit() - 1) * artwork.prototile.half_box.x,
                        (2 * random.unit() - 1) * artwork.prototile.half_box.y};
    const std::array wanted = mean_of(artwork, middle, true_side, duplicates);
    // A single sample is taken from the filtered picture.
    for (std::size_t at = 0; at < duplicates.size(); ++at)
      errors[0][at] += squared_error(repeated(wanted[0], duplicates[at]), wanted[at]) / trials;
    for (std::size_t size = 1; size < errors.size(); ++size) {
      const std::array found = mean_of(artwork, middle, 1 << size, duplicates);
      for (std::size_t at = 0; at < duplicates.size(); ++at)
        errors[size][at] += squared_error(found[at], wanted[at]) / trials;
    }
  }
  // These are for one tile, and a pixel shows about four. They keep it within about 40 and 31 dB. The errors
  // of line art gather along its edges.
  if (artwork.shape.bits == 8 && std::ranges::max(errors[0]) < 1.6) return 1;
  return std::ranges::max(errors[1]) < (artwork.prototile.is_line_art() ? 10 : 20) ? 4
         : std::ranges::max(errors[2]) < 6                                         ? 16
                                                                                   : 64;
}

bool equal_duplicates_suffice(const RotationArtwork& artwork) {
  const Viewport& view = artwork.view;
  const IndexTree tree(artwork.rules);
  const std::array axes = sample_axes(view);
  const auto faintness = static_cast<float>(artwork.prototile.faintness);
  Random random{1};
  double error = 0;
  for (int trial = 0; trial < trials; ++trial) {
    constexpr int bits = 20;
    const std::array across = axes[0].at(static_cast<std::int64_t>(random.below(2 * view.width)), bits);
    const std::array down = axes[1].at(static_cast<std::int64_t>(random.below(2 * view.height)), bits);
    const LatticePoint block{across[0], down[0]};
    const Offset point{std::ldexp(across[1], -bits), std::ldexp(down[1], -bits)};
    const int facet = facet_at(view.method, artwork.rules.mask(), is_mirrored(block), point.x, point.y);
    const auto colour_of = [&](const Placement& tile) {
      return artwork.prototile.at(offset_in_tile(view.method, tile, point.x, point.y));
    };
    const Stack stack(tree, view.iterations, block, facet);
    const Layout tiles = artwork.rules.tiles_on(stack.layout(), facet);
    Rgba round;
    for (const Placement tile : tiles) round = over(round, colour_of(tile));
    if (round.alpha <= 0) continue;
    error += squared_error(
        repeated(round, static_cast<float>(stack.layers()) * faintness / static_cast<float>(tiles.size())),
        stack.composited([&](const Placement& tile) { return colour_of(tile) * faintness; }));
  }
  // Those are 31 and 48 dB. Spans cost a step for each iteration, so only a deep pattern is worth a rougher
  // picture.
  return error / trials < (view.iterations > 12 ? 52 : 1);
}

}  // namespace whorl::rotation
