#include "tests/support/true_colours.hpp"

#include <cmath>

#include "base/random.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/stack.hpp"

namespace whorl::rotation {
namespace {

Rgba interpolated(const Picture& picture, double x, double y) {
  Rgba sum;
  for (const double row : {std::floor(y - 0.5), std::floor(y + 0.5)}) {
    for (const double column : {std::floor(x - 0.5), std::floor(x + 0.5)})
      sum += picture.colour_at(std::clamp(static_cast<int>(column), 0, picture.width - 1),
                               std::clamp(static_cast<int>(row), 0, picture.height - 1)) *
             static_cast<float>((1 - std::abs(x - 0.5 - column)) * (1 - std::abs(y - 0.5 - row)));
  }
  return sum;
}

}  // namespace

Agreement agreement_with_truth(const Picture& drawn, const RotationArtwork& artwork, const Picture& prototile,
                               double opacity, int pixels, int side, bool is_cut_out) {
  constexpr int zoom = 1024;
  constexpr int bits = 24;
  Viewport view = artwork.view;
  view.zoom = zoom;
  view.width *= zoom;
  view.height *= zoom;
  const auto axes = sample_axes(view);
  const BlockRules rules(view.method, artwork.rules.mask(), Layers::all);
  const IndexTree tree(rules);
  const Offset density{artwork.prototile.density.x / artwork.prototile.picture.width,
                       artwork.prototile.density.y / artwork.prototile.picture.height};
  Random random{1};
  const auto place = [&](int axis, std::int64_t pixel, int stratum) {
    const double at = static_cast<double>(pixel) + (stratum + random.unit()) / side +
                      artwork.filter().blur * (random.unit() - 0.5);
    return axes[axis].at(std::llround(2 * zoom * at), bits);
  };
  std::array<double, 4> sums{};
  double squares = 0;
  for (int pixel = 0; pixel < pixels; ++pixel) {
    const auto x = static_cast<int>(1 + random.below(drawn.width - 2));
    const auto y = static_cast<int>(1 + random.below(drawn.height - 2));
    Rgba error = drawn.colour_at(x, y) * -1;
    for (int point = 0; point < side * side; ++point) {
      const auto [column, across] = place(0, x, point % side);
      const auto [row, down] = place(1, y, point / side);
      const double u = std::ldexp(across, -bits);
      const double v = std::ldexp(down, -bits);
      const Stack stack(tree, view.iterations, {column, row},
                        facet_at(view.method, rules.mask(), is_mirrored({column, row}), u, v));
      const double chance = random.unit();
      const Rgba colour = stack.composited([&](const Placement& tile) {
        const Offset at = offset_in_tile(view.method, tile, u, v);
        const Rgba own = interpolated(prototile, (at.x * density.x + 0.5) * prototile.width,
                                      (at.y * density.y + 0.5) * prototile.height);
        return own * static_cast<float>(!is_cut_out ? opacity : own.alpha > chance ? opacity / own.alpha : 0);
      });
      error += over(colour, premultiplied(artwork.background.data())) * (1 / static_cast<float>(side * side));
    }
    int channel = 0;
    for (const float part : {error.red, error.green, error.blue, error.alpha}) {
      sums[channel++] += 255.0 * part / pixels;
      squares += part * part / pixels / artwork.shape.channels;
    }
  }
  return {std::max(std::ranges::max(sums), -std::ranges::min(sums)), -10 * std::log10(squares)};
}

}  // namespace whorl::rotation
