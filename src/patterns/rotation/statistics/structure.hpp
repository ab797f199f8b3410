#pragma once

#include "base/context.hpp"
#include "patterns/rotation/statistics/cell_graph.hpp"
#include "patterns/rotation/statistics/stats_window.hpp"
#include "whorl/analysis.hpp"

// How the depths and the visible pieces lie.

namespace whorl::rotation {

/// The graph is that of the window, which `is_whole` if none was named.
Correlations find_correlations(const Context& context, const CellGraph& graph, int iterations,
                               const StatsWindow& window, bool is_whole, int reach);

/// For each offset, row by row, the share of the graph's pairs of cells that look the same.
std::vector<double> same_shares(const Context& context, const CellGraph& graph, int reach);

Clusters find_clusters(const CellTable& cells, std::int64_t depth);

/// The rules are for Mask::shape.
Substitution substitution_of(const BlockRules& rules);

/// Of a matrix that is given as the columns in which each row has a 1, some of them several times.
std::vector<Eigenvalue> eigenvalues_of(std::vector<std::vector<int>> rows);

}  // namespace whorl::rotation
