#pragma once

#include "patterns/rotation/statistics/cell_graph.hpp"
#include "whorl/analysis.hpp"

// How many cells repeat with each power of the rules' side, exactly. No other period adds any cell.

namespace whorl::rotation {

/// Of one repeat inside a pattern, for the periods up to side^levels.
std::vector<PeriodCount> periods_inside(const BlockRules& rules, int levels);

/// Of a window's own cells, for the periods up to its longer side.
std::vector<PeriodCount> periods_in(const CellGraph& graph, const BlockRange& window);

}  // namespace whorl::rotation
