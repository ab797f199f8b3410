#pragma once

#include "patterns/rotation/lattice/block_rules.hpp"

/// The declarations that the kernels share with the host.
namespace whorl::kernel {
#include "kernels/patterns/rotation/paint/stacks/shared.h"

/// Without its facets.
inline std::uint32_t packed_tile(rotation::Placement tile) {
  return static_cast<std::uint32_t>(tile.centre.column + HALO) |
         static_cast<std::uint32_t>(tile.centre.row + HALO) << TILE_ROW_SHIFT |
         static_cast<std::uint32_t>(tile.rotation) << TILE_ROTATION_SHIFT;
}
}  // namespace whorl::kernel
