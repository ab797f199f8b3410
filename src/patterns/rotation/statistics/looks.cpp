#include "patterns/rotation/statistics/looks.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/check.hpp"
#include "patterns/rotation/lattice/period_automaton.hpp"

namespace whorl::rotation {

std::vector<Looks> looks_in(const CellGraph& graph, std::vector<Placement>& tiles) {
  const BlockRules& rules = graph.tree().rules();
  std::vector<Looks> levels(graph.top_level() + 1);
  tiles.resize(1);
  for (const CellGraph::Node& cell : graph.nodes(0)) {
    const Placement tile = tile_on_cell(rules, cell.layout).value();
    const auto look = std::find(tiles.begin() + 1, tiles.end(), tile) - tiles.begin();
    if (look == std::ssize(tiles)) tiles.push_back(tile);
    levels[0].of_node.push_back(static_cast<Look>(look));
  }
  for (int level = 1; level <= graph.top_level(); ++level) {
    Looks& looks = levels[level];
    looks.parts.emplace_back(rules.part_count(), 0);
    std::unordered_map<Patch, Look> known;
    for (const CellGraph::Node& node : graph.nodes(level)) {
      Patch parts = looks.parts[0];
      for (const CellGraph::Edge& edge : node.edges)
        parts[edge.entry % parts.size()] = levels[level - 1].of_node[edge.node];
      const auto [found, is_new] = known.try_emplace(parts, static_cast<Look>(looks.parts.size()));
      if (is_new) looks.parts.push_back(parts);
      looks.of_node.push_back(found->second);
    }
    WHORL_CHECK(looks.parts.size(), <, std::size_t{1} << 16);
  }
  return levels;
}

}  // namespace whorl::rotation
