#pragma once

#include <random>

#include "base/context.hpp"
#include "cluster/team.hpp"
#include "patterns/rotation/statistics/cell_graph.hpp"
#include "patterns/rotation/statistics/law/histogram.hpp"
#include "patterns/rotation/statistics/law/log_law.hpp"

namespace whorl::rotation {

enum class Effort {
  slight,  ///< Something else was asked for.
  usual,
  any,  ///< It is counted, even if that takes hours.
};

/// Collective. Rank 0 gets a graph's histogram: exact if the team can afford that, and else computed or
/// sampled, which it says at once. `law` is made
/// if it is needed.
Histogram depth_histogram(const Context& context, Team& team, const CellGraph& graph, int iterations,
                          Effort effort, std::optional<SmoothLaw>& law);
/// Whether it holds every cell of its pattern.
bool is_whole(const CellGraph& graph, int iterations);

// What follows from a graph's nodes alone, and so costs the same for any count of cells.

/// The cells that show each piece in each rotation: by piece, then rotation.
std::vector<std::vector<Uint128>> visible_cells(const CellGraph& graph);

/// For a method that repeats no placement.
DepthTally depths_without_duplicates(const CellGraph& graph);

DepthSummary depth_summary(const CellGraph& graph);
/// Sets the maximum and where it lies. The graph has cells.
void find_deepest(const CellGraph& graph, DepthSummary& summary);

// Histograms of 5-way windows, whose depths are too many to follow from the graph's nodes.

/// Calls `visit` with the layout and the counts of every cell, or of `samples` random ones if there are more.
void visit_cells(const CellGraph& graph, std::int64_t samples,
                 const std::function<void(LayoutId, const PlaceCounts&)>& visit);
LatticePoint random_place(const CellGraph& graph, std::mt19937_64& random);
/// Visits every cell.
DepthTally count_depths(const Context& context, const CellGraph& graph);

/// Visits cells at random, the same ones each time, and scales their counts to the whole window.
Histogram sample_depths(const Context& context, const CellGraph& graph, std::int64_t samples);

}  // namespace whorl::rotation
