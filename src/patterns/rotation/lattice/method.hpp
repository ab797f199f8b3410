#pragma once

#include <compare>
#include <cstdint>
#include <string_view>
#include <vector>

namespace whorl::rotation {

constexpr int max_iterations = 60;

/// The value is the number of copies that an iteration adds.
enum class Method { two_way = 2, three_way = 3, five_way = 5 };

/// Whether a tile is cut to its square, hexagon or star, or keeps its whole box.
enum class Mask { shape, none };

/// A lattice position in whole columns and rows, x right and y down. On the triangular lattices a column
/// is half a cell's side and a row is a cell's height, and only points with an even sum are corners.
struct LatticePoint {
  std::int64_t column = 0;
  std::int64_t row = 0;

  auto operator<=>(const LatticePoint&) const = default;  // NOLINT(modernize-use-nullptr)
  friend LatticePoint operator+(LatticePoint a, LatticePoint b) {
    return {a.column + b.column, a.row + b.row};
  }
  friend LatticePoint operator-(LatticePoint a, LatticePoint b) {
    return {a.column - b.column, a.row - b.row};
  }
  friend LatticePoint operator*(LatticePoint a, std::int64_t n) { return {a.column * n, a.row * n}; }
};

/// A displacement in pattern units, in which the prototile is 2 wide.
struct Offset {
  double x = 0;
  double y = 0;
};

/// Where a tile, or a whole earlier pattern, is centred and by how many steps it is turned.
struct Placement {
  LatticePoint centre;
  int rotation = 0;

  auto operator<=>(const Placement&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// Accepts "3" and "3-way".

/// The number of turns in a full circle, and the base of tile indices.
constexpr int order_of(Method method) {
  return static_cast<int>(method) + 1;
}

constexpr bool is_triangular(Method method) {
  return method != Method::three_way;
}

/// Only 5-way puts many tiles in the very same place.
constexpr bool has_duplicate_tiles(Method method) {
  return method == Method::five_way;
}

/// How many columns make one pattern unit.
constexpr int columns_per_unit(Method method) {
  return method == Method::three_way ? 1 : method == Method::five_way ? 2 : 3;
}

/// A block of one level is so many of the level below wide.
constexpr int side_of(Method method) {
  return method == Method::two_way ? 3 : 2;
}

/// One column and one row in pattern units.
Offset lattice_pitch(Method method);

/// Half the width and half the height of the prototile's box.
Offset half_box(Method method);

/// Turns clockwise on screen about the origin.
LatticePoint turned(Method method, LatticePoint point, int steps);
Offset turned(Method method, Offset offset, int steps);

/// From the pivot of `iteration` - 1 to that of `iteration`.
LatticePoint pivot_step(Method method, int iteration);

/// Relative to the prototile's centre, which is the pivot of iteration 0.
LatticePoint pivot(Method method, int iteration);

/// Where copy `copy` of the previous pattern lies, when pattern `iteration` has the placement `whole`.
Placement copy_placement(Method method, int iteration, Placement whole, int copy);

/// Whether the unturned tile covers the point at `offset` from its centre.
bool tile_covers(Method method, Mask mask, Offset offset);

/// The corners of the unturned tile's convex hull, in no order.
std::vector<Offset> outermost_points(Method method, Mask mask);

/// How far the pattern reaches from its last pivot, along each axis, in the farther direction.
Offset pattern_reach(Method method, Mask mask, int iterations);

}  // namespace whorl::rotation
