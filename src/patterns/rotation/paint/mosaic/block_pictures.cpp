#include "patterns/rotation/paint/mosaic/mosaic.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "base/profile.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/prototile/texture.hpp"

namespace whorl::rotation {
namespace {

std::vector<Rgba> tile_picture(const BlockRules& rules, const TextureSampler& sampler, Placement tile,
                               int side) {
  const std::uint32_t facets = rules.covered_facets(tile);
  std::vector<Rgba> picture;
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const double u = (x + 0.5) / side;
      const double v = (y + 0.5) / side;
      // Samples on a cut go to either side in turn, so that facets get their true shares.
      const int facet = facet_at(rules.method(), rules.mask(), is_mirrored(tile.centre),
                                 u + (y % 2 == 0 ? 1e-6 : -1e-6), v);
      const bool covered = (facets >> facet & 1) != 0;
      picture.push_back(covered ? sampler.at(offset_in_tile(rules.method(), tile, u, v)) : Rgba{});
    }
  }
  return picture;
}

/// The pictures of level 0, drawn with `drawn` samples a side and averaged down to `side`.
BlockPictures tile_level_pictures(const Context& context, const RotationArtwork& artwork, int drawn,
                                  int side) {
  const BlockRules& rules = artwork.rules;
  std::optional<TextureSampler> sampler;
  std::optional<Mosaic> cells;
  if (artwork.needs_true_samples()) {
    cells = cell_pictures(context, artwork, {drawn, drawn}, {std::vector(rules.layouts().size(), true)});
  } else {
    sampler.emplace(artwork.prototile, drawn * columns_per_unit(rules.method()));
  }
  const Rgba background = premultiplied(artwork.background.data());
  const int factor = drawn / side;
  const float share = 1.0F / static_cast<float>(factor * factor);

  std::map<Placement, std::vector<Rgba>> tiles;
  BlockPictures pictures{side, std::vector<Rgba>(rules.layouts().size() * side * side)};
  for (std::size_t layout = 0; layout < rules.layouts().size(); ++layout) {
    std::vector<Rgba> stack =
        cells ? cells->block_picture(layout) : std::vector<Rgba>(static_cast<std::size_t>(drawn) * drawn);
    for (const Placement tile : rules.layouts()[layout]) {
      if (!sampler) break;
      std::vector<Rgba>& picture = tiles[tile];
      if (picture.empty()) picture = tile_picture(rules, *sampler, tile, drawn);
      for (std::size_t at = 0; at < stack.size(); ++at) stack[at] = over(stack[at], picture[at]);
    }
    for (int y = 0; y < drawn; ++y) {
      Rgba* row = &pictures.samples[(layout * side + y / factor) * side];
      for (int x = 0; x < drawn; ++x) row[x / factor] += over(stack[y * drawn + x], background) * share;
    }
  }
  return pictures;
}

/// Each block's parts, side by side.
BlockPictures joined(const BlockRules& rules, const BlockPictures& parts) {
  BlockPictures whole{parts.side * rules.side(), {}};
  whole.samples.reserve(parts.samples.size() * rules.part_count());
  for (std::size_t layout = 0; layout < rules.layouts().size(); ++layout) {
    for (int y = 0; y < whole.side; ++y) {
      for (int column = 0; column < rules.side(); ++column) {
        const Rgba* row =
            parts.row(rules.part(layout, y / parts.side * rules.side() + column), y % parts.side);
        whole.samples.insert(whole.samples.end(), row, row + parts.side);
      }
    }
  }
  return whole;
}

BlockPictures without_equals(const BlockPictures& all) {
  BlockPictures kept{all.side, {}};
  std::unordered_map<std::string_view, LayoutId> names;
  for (std::size_t layout = 0; layout < all.count(); ++layout) {
    const std::span picture(all.row(layout, 0), static_cast<std::size_t>(all.side) * all.side);
    const auto [name, is_new] = names.try_emplace(
        text_of(bytes_of(all.samples).subspan(layout * picture.size_bytes(), picture.size_bytes())),
        names.size());
    if (is_new) kept.samples.insert(kept.samples.end(), picture.begin(), picture.end());
    kept.of_layout.push_back(name->second);
  }
  return kept;
}

}  // namespace

std::vector<Rgba> means_of_parts(const BlockRules& rules, const std::vector<Rgba>& colours) {
  const std::size_t each = colours.size() / rules.layouts().size();
  std::vector<Rgba> means(colours.size());
  for (std::size_t at = 0; at < rules.parts().size() * each; ++at)
    means[at / each / rules.part_count() * each + at % each] +=
        colours[rules.parts()[at / each] * each + at % each];
  for (Rgba& sum : means) sum = sum * (1.0F / static_cast<float>(rules.part_count()));
  return means;
}

BlockPictures block_pictures(const Context& context, const RotationArtwork& artwork, int level) {
  const BlockRules& rules = artwork.rules;
  const int depth = rules.side() == 2 ? 5 : 3;
  const auto side_after = [&](int levels) {
    return static_cast<int>(power(rules.side(), std::max(levels, 0)));
  };
  BlockPictures pictures =
      tile_level_pictures(context, artwork, side_after(depth), side_after(depth - level));
  const StageTimer timer(Stage::prepare);
  for (int below = level; below > 0; --below)
    pictures =
        below > depth ? BlockPictures{1, means_of_parts(rules, pictures.samples)} : joined(rules, pictures);
  return without_equals(pictures);
}

}  // namespace whorl::rotation
