#include "patterns/rotation/statistics/count_depths.hpp"

#include <bit>

#include "patterns/rotation/lattice/cell.hpp"

namespace whorl::rotation {
namespace {

/// Over a node's blocks, the sums of each placement's count and of the product of each two.
struct Moments {
  using Row = std::array<long double, max_places>;
  Row sums{};
  std::array<Row, max_places> products{};
};

void add_part(Moments& part, const Moments& whole, const IndexTree& tree, std::size_t entry) {
  for (int one = 0; one < max_places; ++one) {
    if (whole.sums[one] == 0) continue;
    Moments::Row row{};
    for (int other = 0; other < max_places; ++other) {
      tree.spell(entry, other, [&](int letter, int /*copy*/) { row[letter] += whole.products[one][other]; });
    }
    tree.spell(entry, one, [&](int letter, int /*copy*/) {
      part.sums[letter] += whole.sums[one];
      for (int other = 0; other < max_places; ++other) part.products[letter][other] += row[other];
    });
  }
}

std::vector<Moments> cell_moments(const CellGraph& graph) {
  std::vector<Moments> moments;
  for (const CellGraph::Node& node : graph.nodes(graph.top_level())) {
    Moments& top = moments.emplace_back();
    const PlaceCounts counts = graph.top_counts(node);
    for (int one = 0; one < max_places; ++one) {
      top.sums[one] = static_cast<long double>(node.blocks * counts[one]);
      for (int other = 0; other < max_places; ++other)
        top.products[one][other] = top.sums[one] * counts[other];
    }
  }
  for (int level = graph.top_level(); level > 0; --level) {
    std::vector<Moments> below(graph.nodes(level - 1).size());
    for (std::size_t node = 0; node < moments.size(); ++node) {
      for (const CellGraph::Edge& edge : graph.nodes(level)[node].edges) {
        add_part(below[edge.node], moments[node], graph.tree(), edge.entry);
      }
    }
    moments = std::move(below);
  }
  return moments;
}

}  // namespace

std::vector<std::vector<Uint128>> visible_cells(const CellGraph& graph) {
  const BlockRules& rules = graph.tree().rules();
  std::vector visible(piece_count(rules.method()), std::vector<Uint128>(order_of(rules.method())));
  for (const CellGraph::Node& cell : graph.nodes(0)) {
    const Placement top = rules.layouts()[cell.layout][std::countr_zero(graph.covering(cell.layout))];
    visible[piece_of(rules.method(), top, graph.facet_of(cell.layout))][top.rotation] += cell.blocks;
  }
  return visible;
}

DepthTally depths_without_duplicates(const CellGraph& graph) {
  DepthTally tally;
  for (const CellGraph::Node& cell : graph.nodes(0))
    tally.add(std::popcount(graph.covering(cell.layout)) - 1, cell.blocks);
  return tally;
}

DepthSummary depth_summary(const CellGraph& graph) {
  if (graph.cells() == 0) return {};
  if (!has_duplicate_tiles(graph.tree().rules().method())) {
    DepthSummary summary = depths_without_duplicates(graph).summary();
    find_deepest(graph, summary);
    return summary;
  }
  const std::vector<Moments> moments = cell_moments(graph);
  long double layers = 0;
  long double squares = 0;
  for (std::size_t node = 0; node < moments.size(); ++node) {
    const unsigned places = graph.covering(graph.nodes(0)[node].layout);
    for (int one = 0; one < max_places; ++one) {
      if ((places >> one & 1) == 0) continue;
      layers += moments[node].sums[one];
      for (int other = 0; other < max_places; ++other)
        squares += (places >> other & 1) * moments[node].products[one][other];
    }
  }
  const auto cells = static_cast<long double>(graph.cells());
  DepthSummary summary = summary_of(graph.cells(), 0, layers - cells, squares - 2 * layers + cells);
  find_deepest(graph, summary);
  return summary;
}

}  // namespace whorl::rotation
