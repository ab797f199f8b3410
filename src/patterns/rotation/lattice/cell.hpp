#pragma once

#include <string>
#include <vector>

#include "patterns/rotation/lattice/method.hpp"

// With Mask::shape every block has one cell of its own: the square that it is, or the triangle whose axis is
// its left edge. A piece is one of the prototile's cells.

namespace whorl::rotation {

/// The facet of a block that belongs to its own cell.
constexpr int own_facet(Method method, bool mirrored) {
  return is_triangular(method) && mirrored ? 1 : 0;
}

/// The corners of a block's own cell, from the block's top left, anticlockwise on screen.
std::vector<LatticePoint> cell_corners(Method method, bool mirrored);

/// In square pattern units.
double cell_area(Method method);

constexpr int piece_count(Method method) {
  return method == Method::three_way ? 4 : method == Method::five_way ? 6 : 12;
}

/// The piece that a tile shows on a facet which it covers. Pieces count clockwise: squares from the top
/// left, and triangles from the top, a star's inner six before its tips.
int piece_of(Method method, Placement tile, int facet);

/// Such as "NW" or "SE tip".
std::string piece_name(Method method, int piece);

}  // namespace whorl::rotation
