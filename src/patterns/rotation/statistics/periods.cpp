#include "patterns/rotation/statistics/periods.hpp"

#include <algorithm>
#include <utility>

#include "patterns/rotation/lattice/period_automaton.hpp"

namespace whorl::rotation {
namespace {

using State = PeriodAutomaton::State;

/// A block's cells that have no period yet, by the tile that they show and the state of their place.
struct OpenCells {
  std::size_t tile = 0;
  State state = PeriodAutomaton::start;
  Uint128 count = 0;
};

/// Joins the open cells of each node's parts.
std::vector<std::vector<OpenCells>> one_level_up(const CellGraph& graph, int level,
                                                 const PeriodAutomaton& automaton, std::size_t tile_count,
                                                 const std::vector<std::vector<OpenCells>>& below) {
  std::vector<std::vector<OpenCells>> above;
  std::vector<Uint128> sums(tile_count * automaton.state_count());
  for (const CellGraph::Node& node : graph.nodes(level)) {
    std::vector<OpenCells>& own = above.emplace_back();
    for (const CellGraph::Edge& edge : node.edges) {
      const auto part = static_cast<int>(edge.entry % graph.tree().rules().part_count());
      for (const OpenCells& cells : below[edge.node]) {
        const State state = automaton.next(cells.state, part);
        Uint128& sum = sums[state * tile_count + cells.tile];
        if (sum == 0) own.push_back({cells.tile, state});
        sum += cells.count;
      }
    }
    for (OpenCells& cells : own) cells.count = std::exchange(sums[cells.state * tile_count + cells.tile], 0);
  }
  return above;
}

}  // namespace

std::vector<PeriodCount> periods_inside(const BlockRules& rules, int levels) {
  const PeriodAutomaton automaton(rules);
  const int ways = is_triangular(rules.method()) ? 2 : 1;
  std::vector<Uint128> places(automaton.state_count());
  places[PeriodAutomaton::start] = 1;
  std::vector<PeriodCount> periods;
  for (int level = 0; level <= levels; ++level) {
    const std::int64_t period = power(rules.side(), level);
    Uint128 cells = 0;
    std::vector<Uint128> longer(places.size());
    for (State state = 0; state < places.size(); ++state) {
      for (int way = 0; way < ways; ++way) cells += automaton.repeated(state, way == 1) ? places[state] : 0;
      for (int part = 0; part < rules.part_count(); ++part)
        longer[automaton.next(state, part)] += places[state];
    }
    places = std::move(longer);
    const Uint128 before = periods.empty() ? 0 : periods.back().cells * rules.part_count();
    periods.push_back({period, cells, cells - before, Uint128(period) * period * ways});
  }
  return periods;
}

std::vector<PeriodCount> periods_in(const CellGraph& graph, const BlockRange& window) {
  if (graph.cells() == 0) return {};
  const BlockRules& rules = graph.tree().rules();
  const PeriodAutomaton automaton(rules);
  std::vector<Placement> tiles;
  std::vector<std::vector<OpenCells>> open;
  for (const CellGraph::Node& cell : graph.nodes(0)) {
    const Placement tile = tile_on_cell(rules, cell.layout).value();
    const std::size_t known = std::ranges::find(tiles, tile) - tiles.begin();
    if (known == tiles.size()) tiles.push_back(tile);
    open.push_back({{known, PeriodAutomaton::start, 1}});
  }
  const Int128 longest =
      std::max(Int128{window.last.column} - window.first.column, Int128{window.last.row} - window.first.row) +
      1;
  std::vector<PeriodCount> periods;
  for (int level = 0; level <= graph.top_level() && power(rules.side(), level) <= longest; ++level) {
    if (level > 0) open = one_level_up(graph, level, automaton, tiles.size(), open);
    Uint128 found = 0;
    for (std::size_t at = 0; at < open.size(); ++at) {
      const CellGraph::Node& node = graph.nodes(level)[at];
      const bool mirrored = lies_mirrored(rules, node.layout);
      std::erase_if(open[at], [&](const OpenCells& cells) {
        const std::optional<Placement>& tile = automaton.repeated(cells.state, mirrored);
        // At the rim, another tile may lie where the inside has one that repeats.
        if (tile == tiles[cells.tile]) found += cells.count * node.blocks;
        return tile.has_value();
      });
    }
    periods.push_back({power(rules.side(), level), found + (periods.empty() ? 0 : periods.back().cells),
                       found, graph.cells()});
  }
  return periods;
}

}  // namespace whorl::rotation
