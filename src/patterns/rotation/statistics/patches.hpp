#pragma once

#include "base/context.hpp"
#include "patterns/rotation/statistics/cell_graph.hpp"
#include "whorl/analysis.hpp"

// What follows from the rectangles of cells in a graph. The rectangles of one level's nodes decide those of
// the level below, and few are different, so all are counted exactly.
namespace whorl::rotation {

/// How many tiles are on top on 1, 2 and more of the graph's cells.
std::vector<Uint128> tiles_by_cells_shown(const Context& context, const CellGraph& graph);

/// For each side from 1 on, how many different squares of covered cells there are, and how often the largest
/// occur. Cells are alike if they show the same piece in the same rotation.
void count_patches(const Context& context, const CellGraph& graph, int longest_side, Findings& findings);

}  // namespace whorl::rotation
