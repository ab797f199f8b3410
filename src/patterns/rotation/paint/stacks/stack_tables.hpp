#pragma once

#include <cstdint>
#include <vector>

#include "patterns/rotation/lattice/block_rules.hpp"

// The layouts as the kernels read them.

namespace whorl::rotation {

/// Without its facets.
std::uint32_t packed_tile(Placement tile);

/// The top tile on each facet of each layout.
std::vector<std::uint32_t> top_tile_table(const BlockRules& rules);

/// The tiles of each layout in their order, then zeros.
std::vector<std::uint32_t> tile_list_table(const BlockRules& rules);

/// For each state of the PeriodAutomaton: its next states, then the tiles that repeat in a plain and in a
/// mirrored block, or 0.
std::vector<std::uint64_t> period_table(const BlockRules& rules);

}  // namespace whorl::rotation
