#pragma once

#include <cstdint>
#include <vector>

#include "patterns/rotation/lattice/method.hpp"

// A block is a rectangle of one column by one row. The edges that tiles can have cut it into facets, and a
// tile covers a facet wholly or not at all. In a block whose top left is a lattice corner, with u and v
// running from 0 to 1 across and down, the cuts are:
//
//   v = u                                         the cells' edge: facets 0 | 1 with Mask::shape
//   v = (2 - u) / 3,  v = (2 + u) / 3,  v = u / 3   the boxes' edges: facets 0 1 2 | 3 4 5 with Mask::none
//
// The other blocks are mirror images of these. A square block is a single facet.

namespace whorl::rotation {

constexpr int max_facets = 6;

constexpr int facet_count(Method method, Mask mask) {
  return !is_triangular(method) ? 1 : mask == Mask::shape ? 2 : max_facets;
}

/// Whether the block at `block`, or with a lattice corner at that offset, is a mirror image.
constexpr bool is_mirrored(LatticePoint block) {
  return ((block.column ^ block.row) & 1) != 0;
}

int facet_at(Method method, Mask mask, bool mirrored, double u, double v);

/// A stretch of a horizontal line through a block, which ends at `end_u` and lies in one facet.
struct FacetRun {
  int facet = 0;
  double end_u = 0;
};

/// The stretches of a plain triangular block with Mask::none at height `v`, from the left: at most four.
std::vector<FacetRun> facets_along(double v);

/// The point (u, v) of a block, as seen by the unturned tile whose placement is relative to the block.
Offset offset_in_tile(Method method, Placement tile, double u, double v);

/// A bit for each facet that the tile covers.
std::uint32_t covered_facets(Method method, Mask mask, Placement tile);

}  // namespace whorl::rotation
