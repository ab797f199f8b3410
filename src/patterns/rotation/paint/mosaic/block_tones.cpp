#include "patterns/rotation/paint/mosaic/mosaic.hpp"

#include <cmath>
#include <numeric>

#include "base/profile.hpp"
#include "base/random.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/index_tree.hpp"
#include "patterns/rotation/paint/stacks/centre_counts.hpp"

namespace whorl::rotation {
namespace {

/// Tones are kept for depths that are this many to an octave.
constexpr int depths_in_octave = 3;
constexpr int depths = (DuplicateScale::most_octave - DuplicateScale::least_octave) * depths_in_octave + 1;

/// The share of a block that tiles cover, and how many layers one copy in each place adds on average.
struct BlockCover {
  double share = 0;
  std::array<double, max_places> layers{};
};

std::vector<BlockCover> covers_of_tiles(const BlockRules& rules) {
  constexpr int side = 120;
  std::array<double, max_facets> areas{};
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column)
      areas[facet_at(rules.method(), rules.mask(), false, (column + 0.3 + 0.4 * (row % 2)) / side,
                     (row + 0.5) / side)] += 1.0 / side / side;
  }
  std::vector<BlockCover> covers;
  for (const Layout& layout : rules.layouts()) {
    BlockCover& cover = covers.emplace_back();
    for (int facet = 0; facet < max_facets; ++facet) {
      bool is_covered = false;
      for (std::size_t place = 0; place < layout.size(); ++place) {
        if ((rules.covered_facets(layout[place]) >> facet & 1) == 0) continue;
        cover.layers[place] += areas[facet];
        is_covered = true;
      }
      if (is_covered) cover.share += areas[facet];
    }
  }
  return covers;
}

std::vector<BlockCover> covers_above(const IndexTree& tree, const std::vector<BlockCover>& parts) {
  const int part_count = tree.rules().part_count();
  std::vector<BlockCover> covers(parts.size());
  for (std::size_t entry = 0; entry < tree.rules().parts().size(); ++entry) {
    const BlockCover& part = parts[tree.rules().parts()[entry]];
    BlockCover& cover = covers[entry / part_count];
    cover.share += part.share / part_count;
    for (int place = 0; place < max_places; ++place)
      tree.spell(entry, place,
                 [&](int letter, int /*copy*/) { cover.layers[place] += part.layers[letter] / part_count; });
  }
  return covers;
}

/// The share of a 5-way cell's descendants, so many levels down, that lie each number of depths from their
/// mean. It follows random descents.
std::map<int, float> spread_of_depths(int levels_above, int levels) {
  constexpr int descents = 1 << 14;
  const Bytes matrices = triangle_matrices(1);
  constexpr std::array<std::size_t, 4> parts_of_a_triangle = {0, 1, 2, 4};
  Random random{1};
  std::map<int, float> shares;
  for (int descent = 0; descent < descents; ++descent) {
    std::array<double, 3> counts = {0, 0, 1};
    const auto descend = [&](int steps) {
      for (; steps > 0; --steps) {
        const auto [a, b, c] = counts;
        const std::uint8_t* matrix = &matrices[9 * parts_of_a_triangle[random.below(4)]];
        for (int corner = 0; corner < 3; ++corner)
          counts[corner] = a * matrix[corner] + b * matrix[3 + corner] + c * matrix[6 + corner];
      }
      return counts[0] + counts[1] + counts[2];
    };
    const double start = descend(std::min(levels_above, 8));
    const double place = depths_in_octave * std::log2(descend(levels) / start / std::pow(1.5, levels));
    const double below = std::floor(place);
    shares[static_cast<int>(below)] += static_cast<float>((1 - (place - below)) / descents);
    shares[static_cast<int>(below) + 1] += static_cast<float>((place - below) / descents);
  }
  return shares;
}

/// By layout, then depth.
std::vector<Rgba> tones_of_tiles(const Context& context, const RotationArtwork& artwork,
                                 const std::vector<BlockCover>& covers) {
  const Mosaic cells =
      cell_pictures(context, artwork, {1, 1}, {std::vector(covers.size(), true), 0, HUGE_VAL});
  std::vector<Rgba> tones(covers.size() * depths);
  for (std::size_t at = 0; at < cells.facets.size(); ++at) {
    if (cells.facets[at].picture.runs == 0) continue;
    const std::size_t layout = at / cells.facets_in_block;
    const double placements =
        std::accumulate(covers[layout].layers.begin(), covers[layout].layers.end(), 0.0) /
        covers[layout].share;
    for (int depth = 0; depth < depths; ++depth) {
      const double layers =
          std::exp2(DuplicateScale::least_octave + static_cast<double>(depth) / depths_in_octave);
      const kernel::FacetPicture picture =
          cells.picture_of(cells.facets[at], static_cast<float>(layers / placements));
      const float blend = static_cast<float>(picture.blend) / int{kernel::BLEND_STEPS};
      tones[layout * depths + depth] += cells.deep_texel(picture.first_texel) * (1 - blend);
      tones[layout * depths + depth] += cells.deep_texel(picture.first_texel + 1) * blend;
    }
  }
  return tones;
}

/// The mean depth of each layout's covered part.
void add_terms(Mosaic& mosaic, const RotationArtwork& artwork, std::vector<BlockCover> covers) {
  const BlockRules& rules = artwork.rules;
  const double faintness = artwork.prototile.faintness;
  if (mosaic.level > artwork.view.iterations) {
    // The whole pattern lies within a pixel or two.
    const double layers = std::pow(1.5, artwork.view.iterations) * (rules.mask() == Mask::none ? 4.0 / 3 : 1);
    for (Mosaic::Facet& block : mosaic.facets)
      block.fixed_duplicates = static_cast<float>(layers * faintness);
    return;
  }
  const IndexTree tree(rules);
  for (int level = 0; level < mosaic.level; ++level) covers = covers_above(tree, covers);
  for (std::size_t layout = 0; layout < covers.size(); ++layout) {
    std::vector<Mosaic::Term>& terms = mosaic.facets[layout].terms;
    for (std::size_t place = 0; place < rules.layouts()[layout].size(); ++place) {
      const LatticePoint centre = rules.layouts()[layout][place].centre;
      if (covers[layout].layers[place] > 0 && std::ranges::count(terms, centre, &Mosaic::Term::centre) == 0)
        terms.push_back(
            {centre, static_cast<float>(covers[layout].layers[place] / covers[layout].share * faintness)});
    }
  }
}

}  // namespace

Mosaic block_tones(const Context& context, const RotationArtwork& artwork, int level) {
  const std::vector<BlockCover> covers = covers_of_tiles(artwork.rules);
  std::vector<Rgba> tones = tones_of_tiles(context, artwork, covers);
  const StageTimer timer(Stage::prepare);
  for (int below = 0; below < level; ++below) tones = means_of_parts(artwork.rules, tones);

  Mosaic mosaic{.level = level, .runs = {{}, {0, 1, 0, 1}}, .texels = Bytes((tones.size() + 1) * 8)};
  for (std::size_t layout = 0; layout < covers.size(); ++layout)
    mosaic.facets.push_back({{static_cast<unsigned>(layout * depths),
                              layout == empty_layout ? std::uint16_t{0} : std::uint16_t{1}, 0}});

  const int levels = std::min(level, artwork.view.iterations);
  const std::map<int, float> spread = spread_of_depths(artwork.view.iterations - levels, levels);
  mosaic.scale = DuplicateScale(
      [](double layers) { return (std::log2(layers) - DuplicateScale::least_octave) * depths_in_octave; });
  add_terms(mosaic, artwork, covers);
  const std::vector<std::pair<int, float>> shares(spread.begin(), spread.end());
  for (std::size_t first = 0; first < tones.size(); first += depths) {
    for (int depth = 0; depth < depths; ++depth) {
      Rgba tone;
      for (const auto& [offset, share] : shares)
        tone += tones[first + std::clamp(depth + offset, 0, depths - 1)] * share;
      mosaic.set_texel(first + depth, tone);
    }
  }
  return mosaic;
}

}  // namespace whorl::rotation
