#include <algorithm>
#include <bit>
#include <queue>

#include "patterns/rotation/statistics/count_depths.hpp"

namespace whorl::rotation {
namespace {

/// A block that may hold a deepest cell.
struct Candidate {
  std::uint64_t bound = 0;
  int level = 0;
  LatticePoint block;
  std::size_t node = 0;
  PlaceCounts counts{};

  bool operator<(const Candidate& other) const {
    return std::tuple(bound, other.level, other.block) < std::tuple(other.bound, level, block);
  }
};

/// By level and node, the most placements on any of its cells.
std::vector<std::vector<int>> most_placements(const CellGraph& graph) {
  std::vector<std::vector<int>> most(graph.top_level() + 1);
  for (int level = 0; level <= graph.top_level(); ++level) {
    for (const CellGraph::Node& node : graph.nodes(level)) {
      int& own = most[level].emplace_back(level == 0 ? std::popcount(graph.covering(node.layout)) : 0);
      for (const CellGraph::Edge& edge : node.edges) own = std::max(own, most[level - 1][edge.node]);
    }
  }
  return most;
}

}  // namespace

// Best first. Only a thin window can outlast the search, which then follows its best block down.
void find_deepest(const CellGraph& graph, DepthSummary& summary) {
  constexpr std::size_t most_candidates = 1 << 20;
  constexpr std::size_t most_listed = 12;
  const BlockRules& rules = graph.tree().rules();
  const std::vector<std::vector<int>> placements = most_placements(graph);
  std::priority_queue<Candidate> candidates;
  const auto offer = [&](int level, LatticePoint block, std::size_t node, const PlaceCounts& counts) {
    const LayoutId layout = graph.nodes(level)[node].layout;
    const auto on = [&](int facet) { return layers_of(counts, graph.tree().covering(layout, facet)); };
    std::uint64_t bound = placements[level][node];
    // A level at most doubles the layers on a facet.
    if (has_duplicate_tiles(rules.method()))
      bound = level == 0 ? on(graph.facet_of(layout)) : std::max(on(0), on(1)) << level;
    candidates.push({bound, level, block, node, counts});
  };
  for (const auto& [block, node] : graph.tops())
    offer(graph.top_level(), block, node, graph.top_counts(graph.nodes(graph.top_level())[node]));
  for (std::size_t tried = 0; !candidates.empty() && summary.deepest.size() < most_listed; ++tried) {
    const Candidate best = candidates.top();
    candidates.pop();
    if (!summary.deepest.empty() && (best.bound <= summary.maximum || tried >= most_candidates)) break;
    if (best.level == 0) {
      summary.maximum = best.bound - 1;
      summary.deepest.push_back(best.block);
    } else if (tried >= most_candidates) {
      summary.maximum_is_exact = false;
      candidates = {};
    }
    for (const CellGraph::Edge& edge : graph.nodes(best.level)[best.node].edges)
      offer(best.level - 1, best.block * rules.side() + graph.place_of(edge), edge.node,
            graph.tree().in_part(edge.entry, best.counts));
  }
}

}  // namespace whorl::rotation
