#pragma once

#include <algorithm>
#include <vector>
#include "base/context.hpp"
#include "base/random.hpp"
#include "image/picture.hpp"
#include "image/region.hpp"

namespace whorl::wang {

inline float squared_difference(const Rgba& a, Rgba b) {
  b += a * -1;
  return b.red * b.red + b.green * b.green + b.blue * b.blue + b.alpha * b.alpha;
}

/// Some thousand squares of a photograph, the least striking first. The eye finds a repeat by its landmarks,
/// so squares that hold one are left out.
std::vector<Region> plain_patches(const Picture& photo, int side, Random random);

/// A cut that ran along the cross or along the tile's edge would leave a straight seam.
inline bool may_cut(int x, int y, int side) {
  const int from_cross = std::min(x, y);
  const int from_edge = side - 1 - std::max(x, y);
  return x * x + y * y <= (side - 1) * (side - 1) && from_cross >= from_edge && 3 * from_edge >= from_cross &&
         from_cross >= 0 && from_edge >= 0;
}

/// Cuts one quadrant of a tile, whose pixels are counted row by row from the tile's middle. The cut joins the
/// middles of its two edges at the least cost, inside the inscribed circle and clear of the cross. In a
/// planar grid that is a shortest path. Gives 1 for each pixel inside, 1/2 on the cut, and 0 outside.
std::vector<float> inside_minimum_cut(const std::vector<float>& costs, int side);

/// Spreads its step over so many pixels on either side, as far as the cross and the edge leave room.
void feather_cut(std::vector<float>& inside, int side, float reach);

}  // namespace whorl::wang
