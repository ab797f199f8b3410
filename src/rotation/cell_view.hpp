#pragma once

#include "geometry/block_rules.hpp"
#include "geometry/viewport.hpp"
#include "job/settings.hpp"

namespace whorl {

enum class Show { picture, depth, rotation, piece, iteration };

/// A picture that takes one tile from each stack, or colours it by a property.
struct CellView {
  Show show = Show::picture;
  std::uint64_t layer = 0;
  /// The depths at the ends of the colour map.
  std::uint64_t least_depth = 0;
  std::uint64_t most_depth = 0;
};

const Options& cell_view_options();

/// Nothing for the usual picture, which composites all layers.
std::optional<CellView> read_cell_view(const Settings& settings);

/// Reads the range of depths, or takes it from a sample of the view.
void choose_depth_range(CellView& cells, const Settings& settings, const BlockRules& rules,
                        const Viewport& view);

/// With every default filled in.
Settings settings_of(const CellView& cells);

}  // namespace whorl
