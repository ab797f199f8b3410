#include "patterns/rotation/paint/painters.hpp"

#include <cmath>

#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/stack.hpp"
#include "patterns/rotation/prototile/texture.hpp"

namespace whorl::rotation {

Reference rotation_reference(const RotationArtwork& artwork) {
  const Viewport& view = artwork.view;
  const auto rules = std::make_shared<BlockRules>(artwork.rules_of_all_layers());
  return [&artwork, &view, rules, tree = std::make_shared<IndexTree>(*rules), axes = sample_axes(view),
          sampler = TextureSampler(artwork.prototile, artwork.pixels_per_unit())](std::int64_t x,
                                                                                  std::int64_t y) {
    constexpr int bits = 20;
    const std::array across = axes[0].at(2 * x + 1, bits);
    const std::array down = axes[1].at(2 * y + 1, bits);
    const LatticePoint block{across[0], down[0]};
    const double u = std::ldexp(across[1], -bits);
    const double v = std::ldexp(down[1], -bits);
    const Stack stack(*tree, view.iterations, block,
                      facet_at(view.method, rules->mask(), is_mirrored(block), u, v));
    const Rgba colour = stack.composited([&](const Placement& tile) {
      return sampler.at(offset_in_tile(view.method, tile, u, v)) *
             static_cast<float>(artwork.prototile.faintness);
    });
    return over(colour, premultiplied(artwork.background.data()));
  };
}

}  // namespace whorl::rotation
