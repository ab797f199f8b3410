#include "patterns/rotation/statistics/cell_graph.hpp"

#include <algorithm>

#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/period_automaton.hpp"

namespace whorl::rotation {

CellGraph::CellGraph(const IndexTree& tree, int iterations, const BlockRange& window,
                     const CellRegion* region)
    : tree_(tree), levels_(tree.rules().root_level(iterations) + 1) {
  std::vector<Known> known(levels_.size());
  std::map<std::vector<std::size_t>, std::size_t> on_rim;
  const std::int64_t size = power(tree.rules().side(), top_level());
  for (const auto& [block, layout] : tree.rules().top_blocks(iterations, top_level())) {
    const auto node = region != nullptr
                          ? node_in(*region, layout, top_level(), block * size, known, on_rim)
                          : node_for(layout, top_level(), block * size, {window.first, window.last}, known);
    if (!node) continue;
    ++levels_.back()[*node].blocks;
    tops_[block] = *node;
  }
  for (int level = top_level(); level > 0; --level) {
    for (const Node& node : levels_[level]) {
      for (const Edge& edge : node.edges) levels_[level - 1][edge.node].blocks += node.blocks;
    }
  }
}

std::optional<std::size_t> CellGraph::node_for(LayoutId layout, int level, LatticePoint corner,
                                               const Cut& cut, std::vector<Known>& known) {
  const BlockRules& rules = tree_.rules();
  const std::int64_t size = power(rules.side(), level);
  const LatticePoint first = cut.first - corner;
  const LatticePoint last = cut.second - corner;
  const Cut own = {{std::max<std::int64_t>(first.column, 0), std::max<std::int64_t>(first.row, 0)},
                   {std::min(last.column, size - 1), std::min(last.row, size - 1)}};
  if (layout == empty_layout || own.first.column > own.second.column || own.first.row > own.second.row) {
    return std::nullopt;
  }
  constexpr auto uncovered = static_cast<std::size_t>(-1);
  const auto [found, is_new] = known[level].try_emplace({layout, own}, uncovered);
  if (is_new) {
    Node node{layout, {}, level == 0 && covering(layout) != 0 ? 1U : 0U, 0};
    for (int part = 0; level > 0 && part < rules.part_count(); ++part) {
      const LatticePoint place{part % rules.side(), part / rules.side()};
      const auto below =
          node_for(rules.part(layout, part), level - 1, place * (size / rules.side()), own, known);
      if (!below) continue;
      node.edges.push_back({static_cast<std::size_t>(layout * rules.part_count() + part), *below});
      node.cells += levels_[level - 1][*below].cells;
    }
    if (node.cells != 0) {
      found->second = levels_[level].size();
      levels_[level].push_back(std::move(node));
    }
  }
  return found->second == uncovered ? std::nullopt : std::optional(found->second);
}

std::optional<std::size_t> CellGraph::node_in(const CellRegion& region, LayoutId layout, int level,
                                              LatticePoint corner, std::vector<Known>& known,
                                              std::map<std::vector<std::size_t>, std::size_t>& on_rim) {
  const BlockRules& rules = tree_.rules();
  const std::int64_t size = power(rules.side(), level);
  const LatticePoint middle = corner + LatticePoint{size / 2, size / 2};
  const BlockRange block{corner, corner + LatticePoint{size - 1, size - 1}};
  const CellRegion::Cover cover =
      region.cover_of(size <= region.grain() ? BlockRange{middle, middle} : block);
  if (layout == empty_layout || cover == CellRegion::Cover::none) return std::nullopt;
  if (cover == CellRegion::Cover::all)
    return node_for(layout, level, corner, {block.first, block.last}, known);
  Node node{layout, {}, 0, 0};
  std::vector<std::size_t> key = {static_cast<std::size_t>(level)};
  for (int part = 0; part < rules.part_count(); ++part) {
    const LatticePoint place{part % rules.side(), part / rules.side()};
    const auto below = node_in(region, rules.part(layout, part), level - 1,
                               corner + place * (size / rules.side()), known, on_rim);
    if (!below) continue;
    node.edges.push_back({static_cast<std::size_t>(layout * rules.part_count() + part), *below});
    node.cells += levels_[level - 1][*below].cells;
    key.insert(key.end(), {node.edges.back().entry, *below});
  }
  if (node.cells == 0) return std::nullopt;
  const auto [found, is_new] = on_rim.try_emplace(std::move(key), levels_[level].size());
  if (is_new) levels_[level].push_back(std::move(node));
  return found->second;
}

Uint128 CellGraph::cells() const {
  Uint128 sum = 0;
  for (const Node& node : levels_.front()) sum += node.blocks;
  return sum;
}

int CellGraph::facet_of(LayoutId layout) const {
  return own_facet(tree_.rules().method(), lies_mirrored(tree_.rules(), layout));
}

PlaceCounts root_counts(const BlockRules& rules, LayoutId layout) {
  PlaceCounts counts{};
  std::fill_n(counts.begin(), rules.layouts()[layout].size(), 1);
  return counts;
}

std::uint64_t layers_of(const PlaceCounts& counts, unsigned places) {
  std::uint64_t sum = 0;
  for (int place = 0; place < max_places; ++place) sum += (places >> place & 1) * counts[place];
  return sum;
}

}  // namespace whorl::rotation
