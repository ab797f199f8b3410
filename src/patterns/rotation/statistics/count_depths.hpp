#pragma once

#include "base/context.hpp"
#include "cluster/team.hpp"
#include "patterns/rotation/statistics/cell_graph.hpp"
#include "patterns/rotation/statistics/histogram.hpp"

namespace whorl::rotation {

/// Collective. Rank 0 gets a graph's histogram: exact if the team can afford that, and else sampled, which it
/// says at once. With `insists` it counts exactly, even if that takes long.
Histogram depth_histogram(const Context& context, Team& team, const CellGraph& graph, int iterations,
                          bool insists);

// What follows from a graph's nodes alone, and so costs the same for any count of cells.

/// The cells that show each piece in each rotation: by piece, then rotation.
std::vector<std::vector<Uint128>> visible_cells(const CellGraph& graph);

/// For a method that repeats no placement.
DepthTally depths_without_repeats(const CellGraph& graph);

DepthSummary depth_summary(const CellGraph& graph);

// Histograms of 5-way windows, whose depths are too many to follow from the graph's nodes.

/// Visits every cell.
DepthTally count_depths(const Context& context, const CellGraph& graph);

/// Visits cells at random, the same ones each time, and scales their counts to the whole window.
Histogram sample_depths(const Context& context, const CellGraph& graph, std::int64_t samples);

}  // namespace whorl::rotation
