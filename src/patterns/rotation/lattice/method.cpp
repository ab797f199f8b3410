#include "patterns/rotation/lattice/method.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "base/error.hpp"
#include "base/integer.hpp"
#include "base/text.hpp"

namespace whorl::rotation {
namespace {

constexpr double sqrt3 = std::numbers::sqrt3;

/// A table, so that every host's mathematics library gives the same bits.
Offset unit_offset(int twelfths) {
  constexpr std::array<double, 12> cosine = {1,  sqrt3 / 2,  0.5,  0, -0.5, -sqrt3 / 2,
                                             -1, -sqrt3 / 2, -0.5, 0, 0.5,  sqrt3 / 2};
  return {cosine[floor_mod(twelfths, 12)], cosine[floor_mod(twelfths - 3, 12)]};
}

double along(Offset offset, int twelfths) {
  const Offset unit = unit_offset(twelfths);
  return offset.x * unit.x + offset.y * unit.y;
}

}  // namespace

Offset lattice_pitch(Method method) {
  const double column = 1.0 / columns_per_unit(method);
  return {column, is_triangular(method) ? column * sqrt3 : column};
}

Offset half_box(Method method) {
  return {1, lattice_pitch(method).y * (method == Method::two_way ? 2 : 1)};
}

LatticePoint turned(Method method, LatticePoint point, int steps) {
  const auto count = floor_mod(steps, order_of(method)) * (method == Method::two_way ? 2 : 1);
  for (int i = 0; i < count; ++i) {
    point = is_triangular(method)
                ? LatticePoint{(point.column - point.row) / 2 - point.row, (point.column + point.row) / 2}
                : LatticePoint{-point.row, point.column};
  }
  return point;
}

Offset turned(Method method, Offset offset, int steps) {
  const Offset unit = unit_offset(steps * 12 / order_of(method));
  return {offset.x * unit.x - offset.y * unit.y, offset.x * unit.y + offset.y * unit.x};
}

LatticePoint pivot_step(Method method, int iteration) {
  if (method != Method::two_way) return {power(2, iteration - 1) * columns_per_unit(method), 0};
  return (iteration % 2 == 1 ? LatticePoint{2, 0} : LatticePoint{3, 1}) * power(3, (iteration - 1) / 2);
}

LatticePoint pivot(Method method, int iteration) {
  LatticePoint sum;
  for (int level = 1; level <= iteration; ++level) sum = sum + pivot_step(method, level);
  return sum;
}

Placement copy_placement(Method method, int iteration, Placement whole, int copy) {
  const int rotation = (whole.rotation + copy) % order_of(method);
  return {whole.centre - turned(method, pivot_step(method, iteration), rotation), rotation};
}

bool tile_covers(Method method, Mask mask, Offset offset) {
  const Offset box = half_box(method);
  if (std::abs(offset.x) > box.x || std::abs(offset.y) > box.y) return false;
  if (mask == Mask::none || method == Method::three_way) return true;
  // The hexagon is where two opposite triangles overlap, and the star is their union.
  const auto [least, most] = std::minmax({along(offset, 3), along(offset, 7), along(offset, 11)});
  const double inradius = lattice_pitch(method).y;
  return method == Method::five_way ? most <= inradius && -least <= inradius
                                    : most <= inradius || -least <= inradius;
}

std::vector<Offset> outermost_points(Method method, Mask mask) {
  const Offset box = half_box(method);
  if (mask == Mask::none || method == Method::three_way) {
    return {box, {-box.x, box.y}, {box.x, -box.y}, {-box.x, -box.y}};
  }
  const bool star = method == Method::two_way;
  const double radius = star ? box.y : box.x;
  std::vector<Offset> points;
  for (int twelfths = star ? 1 : 0; twelfths < 12; twelfths += 2) {
    points.push_back({radius * unit_offset(twelfths).x, radius * unit_offset(twelfths).y});
  }
  return points;
}

Offset pattern_reach(Method method, Mask mask, int iterations) {
  // The support function in twelve directions is closed under every method's turns.
  std::array<double, 12> reach{};
  for (int i = 0; i < 12; ++i) {
    for (const Offset point : outermost_points(method, mask)) reach[i] = std::max(reach[i], along(point, i));
  }
  const Offset pitch = lattice_pitch(method);
  for (int iteration = 1; iteration <= iterations; ++iteration) {
    const LatticePoint step = pivot_step(method, iteration);
    const Offset shift{static_cast<double>(step.column) * pitch.x, static_cast<double>(step.row) * pitch.y};
    std::array<double, 12> next{};
    for (int i = 0; i < 12; ++i) {
      for (int turn = 0; turn < 12; turn += 12 / order_of(method)) {
        next[i] = std::max(next[i], reach[(i + turn) % 12] - along(shift, i + turn));
      }
    }
    reach = next;
  }
  return {std::max(reach[0], reach[6]), std::max(reach[3], reach[9])};
}

}  // namespace whorl::rotation
