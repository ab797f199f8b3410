#include "patterns/rotation/lattice/block_rules.hpp"

#include <algorithm>

#include <limits>
#include "base/check.hpp"
#include "base/integer.hpp"
#include "patterns/rotation/lattice/facet.hpp"

namespace whorl::rotation {
namespace {

/// No copy reaches a block from farther away than this many columns or rows.
constexpr int search_radius = 7;

}  // namespace

BlockRules::BlockRules(Method method, Mask mask)
    : method_(method),
      mask_(mask),
      side_(side_of(method)),
      iterations_per_level_(method == Method::two_way ? 2 : 1),
      top_grids_(iterations_per_level_) {
  intern({});
}

BlockRules::BlockRules(Method method, Mask mask, Layers layers) : BlockRules(method, mask) {
  layers_ = layers;
  const std::set<Placement> in_reach = placements_in_reach();
  tabulate_expansions(in_reach);
  for (const Placement tile : in_reach) facets_[tile] = rotation::covered_facets(method_, mask_, tile);
  for (int rest = 0; rest < iterations_per_level_; ++rest) top_grids_[rest] = {root_grid(rest, in_reach)};
  close_tables();
}

void BlockRules::close_tables() {
  // Interning appends, so this runs until no part has a new layout.
  for (std::size_t id = 0; id < layouts_.size(); ++id) {  // NOLINT(modernize-loop-convert)
    for (int index = 0; index < part_count(); ++index) {
      Layout part;
      for (const Placement whole : layouts_[id]) {
        for (const Copy& copy : expand(whole, index)) append(part, copy.placement);
      }
      parts_.push_back(intern(part));
    }
  }
  for (auto& grids : top_grids_) {
    while (grids.size() <= levels_above_root) grids.push_back(coarser_grid(grids.back()));
  }
  WHORL_CHECK(parts_.size(), ==, layouts_.size() * part_count());
}

const std::vector<Copy>& BlockRules::expand(Placement placement, int part) const {
  return expansions_.at(placement)[part];
}

const std::map<LatticePoint, LayoutId>& BlockRules::top_blocks(int iterations, int level) const {
  return top_grids_[iterations % iterations_per_level_].at(level - root_level(iterations));
}

// The copies that `whole` consists of, so many iterations down, top first.
Layout BlockRules::copies_in(Placement whole, int iterations) const {
  Layout copies{whole};
  for (int iteration = iterations; iteration > 0; --iteration) {
    Layout smaller;
    for (const Placement placement : copies) {
      for (int copy = 0; copy < order_of(method_); ++copy) {
        smaller.push_back(copy_placement(method_, iteration, placement, copy));
      }
    }
    copies = std::move(smaller);
  }
  return copies;
}

// Starts from the tiles that cover the block, and adds copies of ever higher levels until none is new.
std::set<Placement> BlockRules::placements_in_reach() const {
  std::vector<LatticePoint> corners;
  for (int row = -search_radius; row <= search_radius; ++row) {
    for (int column = -search_radius; column <= search_radius; ++column) corners.push_back({column, row});
  }
  std::set<Placement> in_reach;
  for (const LatticePoint centre : corners) {
    for (int rotation = 0; rotation < order_of(method_); ++rotation) {
      if (rotation::covered_facets(method_, mask_, {centre, rotation}) != 0)
        in_reach.insert({centre, rotation});
    }
  }
  // A pattern reaches a block if one of its copies reaches a part. Its rotation only reorders the copies.
  const Layout copies = copies_in({}, iterations_per_level_);
  const auto reaches_a_part = [&](LatticePoint centre) {
    for (int index = 0; index < part_count(); ++index) {
      for (const Placement copy : copies) {
        if (in_reach.contains({centre * side_ + copy.centre - part_corner(index), copy.rotation}))
          return true;
      }
    }
    return false;
  };
  for (std::size_t known = 0; known != in_reach.size();) {
    known = in_reach.size();
    for (const LatticePoint centre : corners) {
      if (!reaches_a_part(centre)) continue;
      for (int rotation = 0; rotation < order_of(method_); ++rotation) in_reach.insert({centre, rotation});
    }
  }
  return in_reach;
}

void BlockRules::tabulate_expansions(const std::set<Placement>& in_reach) {
  for (const Placement whole : in_reach) {
    auto& parts = expansions_[whole];
    int number = 0;
    for (const Placement copy : copies_in({whole.centre * side_, whole.rotation}, iterations_per_level_)) {
      for (int index = 0; index < part_count(); ++index) {
        const Placement in_part{copy.centre - part_corner(index), copy.rotation};
        if (in_reach.contains(in_part)) parts[index].push_back({in_part, number});
      }
      ++number;
    }
  }
}

void BlockRules::append(Layout& layout, Placement placement) const {
  const bool known = std::any_of(layout.begin(), layout.end(), [&](Placement above) {
    return layers_ == Layers::visible ? above.centre == placement.centre : above == placement;
  });
  if (!known) layout.push_back(placement);
}

LayoutId BlockRules::with_tiles(const Layout& tiles) {
  Layout layout;
  for (const Placement tile : tiles) {
    if (facets_.contains(tile) && facets_.at(tile) != 0) append(layout, tile);
  }
  const LayoutId id = intern(layout);
  parts_.resize(layouts_.size() * part_count(), empty_layout);
  return id;
}

LayoutId BlockRules::intern(const Layout& layout) {
  const auto [entry, added] = ids_.try_emplace(layout, static_cast<LayoutId>(layouts_.size()));
  if (added) layouts_.push_back(layout);
  WHORL_CHECK(layout.size(), <=, std::size_t{max_places});
  WHORL_CHECK(layouts_.size(), <=, std::size_t{std::numeric_limits<LayoutId>::max()});
  return entry->second;
}

BlockRules::Grid BlockRules::root_grid(int iterations, const std::set<Placement>& in_reach) {
  std::map<LatticePoint, Layout> layouts;
  for (const Placement copy : copies_in({}, iterations)) {
    for (const Placement relative : in_reach) {
      if (relative.rotation == copy.rotation) append(layouts[copy.centre - relative.centre], relative);
    }
  }
  Grid grid;
  for (const auto& [block, layout] : layouts) grid[block] = intern(layout);
  return grid;
}

BlockRules::Grid BlockRules::coarser_grid(const Grid& grid) {
  Grid coarser;
  for (const auto& [block, layout] : grid) {
    const LatticePoint parent{floor_div(block.column, side_), floor_div(block.row, side_)};
    const auto [entry, added] = coarser.try_emplace(parent, static_cast<LayoutId>(layouts_.size()));
    if (added) {
      // No copy is this large, so such a layout has parts but no placements.
      layouts_.emplace_back();
      parts_.resize(parts_.size() + part_count(), empty_layout);
    }
    const LatticePoint inside = block - parent * side_;
    parts_[entry->second * part_count() + inside.row * side_ + inside.column] = layout;
  }
  return coarser;
}

}  // namespace whorl::rotation
