#include "patterns/rotation/lattice/block_grid.hpp"

#include <algorithm>

#include "base/integer.hpp"
#include "patterns/rotation/lattice/facet.hpp"

namespace whorl::rotation {
namespace {

/// For each layout, whether tiles leave no gap in a block of that level.
std::vector<bool> covered_layouts(const BlockRules& rules, int level) {
  const std::uint32_t all_facets = (1U << facet_count(rules.method(), rules.mask())) - 1;
  std::vector<bool> covered;
  for (const Layout& layout : rules.layouts()) {
    std::uint32_t facets = 0;
    for (const Placement tile : layout) facets |= rules.covered_facets(tile);
    covered.push_back(facets == all_facets);
  }
  for (int step = 0; step < level; ++step) {
    std::vector<bool> above(covered.size(), true);
    for (std::size_t id = 0; id < covered.size(); ++id) {
      for (int part = 0; part < rules.part_count(); ++part)
        above[id] = above[id] && covered[rules.part(id, part)];
    }
    covered = std::move(above);
  }
  return covered;
}

}  // namespace

BlockRange BlockRange::coarser(std::int64_t factor) const {
  return {{floor_div(first.column, factor), floor_div(first.row, factor)},
          {floor_div(last.column, factor), floor_div(last.row, factor)}};
}

std::vector<LayoutId> layouts_in(const BlockRules& rules, int iterations, int level,
                                 const BlockRange& range) {
  std::vector<LayoutId> layouts(range.columns() * range.rows(), empty_layout);
  if (level >= rules.root_level(iterations)) {
    for (const auto& [block, layout] : rules.top_blocks(iterations, level)) {
      const LatticePoint at = block - range.first;
      if (at.column < 0 || at.column >= range.columns() || at.row < 0 || at.row >= range.rows()) continue;
      layouts[at.row * range.columns() + at.column] = layout;
    }
    return layouts;
  }
  const int side = rules.side();
  const BlockRange above = range.coarser(side);
  const std::vector<LayoutId> parents = layouts_in(rules, iterations, level + 1, above);
  const LatticePoint start = range.first - above.first * side;
  auto target = layouts.begin();
  for (auto row = static_cast<int>(start.row); row < start.row + range.rows(); ++row) {
    const LayoutId* parent_row = &parents[row / side * above.columns()];
    for (auto column = static_cast<int>(start.column); column < start.column + range.columns(); ++column) {
      *target++ = rules.part(parent_row[column / side], row % side * side + column % side);
    }
  }
  return layouts;
}

bool is_covered(const BlockRules& rules, int iterations, int level, const BlockRange& range) {
  const std::vector<bool> covered = covered_layouts(rules, level);
  const std::vector<LayoutId> layouts = layouts_in(rules, iterations, level, range);
  return std::all_of(layouts.begin(), layouts.end(), [&](LayoutId layout) { return covered[layout]; });
}

}  // namespace whorl::rotation
