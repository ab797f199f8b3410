#pragma once

#include <array>

#include "patterns/rotation/lattice/block_grid.hpp"
#include "patterns/rotation/lattice/viewport.hpp"

// Exact conversions between pattern coordinates and the lattice. Blocks are counted from the last pivot.

namespace whorl::rotation {

struct BlockPoint {
  LatticePoint block;
  /// From 0 to 1 across and down the block.
  double u = 0;
  double v = 0;
};

BlockPoint locate(Method method, int iterations, const PatternPoint& point);
/// Counted from another corner.
BlockPoint locate(Method method, LatticePoint origin, const PatternPoint& point);

/// Where the middle of a view lies.
BlockPoint middle_of(const Viewport& view);

/// The x and y of a point that is given from the prototile's centre, rounded to `decimals`.
/// `halves` moves it by so many half columns and half rows.
std::array<std::string, 2> coordinates_text(Method method, LatticePoint point, int decimals,
                                            LatticePoint halves = {});

/// Exact to far less than a pixel.
PatternPoint pattern_point(Method method, LatticePoint point);

/// The blocks of the cells (see cell.hpp) whose middles, halfway up their row, lie in a rectangle. Its first
/// edges belong to it, and its last ones do not. The range may be empty.
BlockRange cells_between(Method method, LatticePoint origin, const PatternPoint& first,
                         const PatternPoint& last);
BlockRange cells_in(const Viewport& view);

/// Converts pixels to positions on the lattice, however many blocks a pixel holds.
struct SampleAxis {
  static constexpr int fraction_bits = 56;
  /// In fixed-point blocks.
  Int128 start = 0;
  Int128 step = 0;

  /// The block at a count of half pixels, and the first `bits` bits of the way into it.
  [[nodiscard]] std::array<std::int64_t, 2> at(std::int64_t half_pixels, int bits) const;
};

/// Across, then down. Refuses a view in which even iteration 60 would be a speck.
std::array<SampleAxis, 2> sample_axes(const Viewport& view);

}  // namespace whorl::rotation
