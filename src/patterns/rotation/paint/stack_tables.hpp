#pragma once

#include <cstdint>
#include <vector>

#include "base/bytes.hpp"
#include "patterns/rotation/lattice/block_rules.hpp"

// The layouts as kernels/patterns/rotation/paint/opaque.cl, layers.cl, and stacks.cl read them.

namespace whorl::rotation {

/// Without its facets.
std::uint32_t packed_tile(Placement tile);

/// The top tile on each facet of each layout.
std::vector<std::uint32_t> top_tile_table(const BlockRules& rules);

/// The tiles of each layout in their order, then zeros.
std::vector<std::uint32_t> tile_list_table(const BlockRules& rules);

/// For each part of each layout, the part's places that each of the layout's placements becomes.
std::vector<std::uint32_t> word_table(const BlockRules& rules);

/// For each state of the PeriodAutomaton: its next states, then the tiles that repeat in a plain and in a
/// mirrored block, or 0.
std::vector<std::uint64_t> period_table(const BlockRules& rules);

/// For kernels/patterns/rotation/paint/triangles.cl: the matrices for TRIANGLE_LEVELS levels, and after them
/// those for the levels that are left over at the top of a pattern of so many iterations.
Bytes triangle_table(int iterations);

}  // namespace whorl::rotation
