#pragma once

#include <array>

#include "patterns/rotation/mesh/window.hpp"

namespace whorl::rotation {

/// The pattern lies in the plane of x and z, and is seen from above, where y is up.
struct Triangles {
  std::vector<std::array<float, 3>> positions;
  /// From the picture's top left.
  std::vector<std::array<float, 2>> texture_points;
  /// Anticlockwise from above.
  std::vector<std::array<std::uint32_t, 3>> corners;
  Bytes png;
  bool is_opaque = true;
};

/// Each layer lies `spacing` below the one before.
Triangles triangles_of(const MeshWindow& window, double spacing);

}  // namespace whorl::rotation
