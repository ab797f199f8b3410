#pragma once

#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "base/context.hpp"
#include "patterns/common/solid/point3.hpp"

namespace whorl::scatter {

constexpr int cube_count = 256;

/// Corner-based Poisson sphere tiles, after Lagae (2007), §4.6. Bit x + 2y + 4z of a cube's index is the
/// colour of its corner (x, y, z).
struct PoissonCubes {
  double radius = 0;
  /// Each one's points in the unit cube, from the front to the back.
  std::vector<std::vector<Point3>> cubes;
};

/// The radius of `count` spheres in a unit cube, as a share of that of the densest packing.
double sphere_radius(double relative_radius, double count);

/// Each cube has just `count` points.
PoissonCubes build_poisson_cubes(const Context& context, int count, double relative_radius);

/// CSV with the columns cube, x, y, z and radius.
Bytes format_poisson_cubes(const PoissonCubes& cubes);
PoissonCubes parse_poisson_cubes(ByteView file, const std::string& name);

}  // namespace whorl::scatter
