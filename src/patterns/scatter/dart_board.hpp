#pragma once

#include <cmath>
#include <functional>
#include <vector>

#include "base/random.hpp"

namespace whorl::scatter {

/// A rectangle or a box from 0 to `size` whose edges wrap around, in which points keep their distance.
/// `Place` is Point or Point3.
template <typename Place>
struct DartBoard {
  Place size;
  double distance = 0;
  std::vector<Place> fixed;
  /// Where new points may lie.
  std::function<bool(Place)> is_free;
};

/// That many new points, by dart throwing. Where darts find no more room, the points push each other apart.
/// If that keeps failing, the error asks for a smaller --radius.
template <typename Place>
std::vector<Place> throw_darts(const DartBoard<Place>& board, std::int64_t count, Random random);

/// A file holds coordinates in these steps.
constexpr double steps_per_unit = 1e7;

inline double in_steps(double value) {
  return std::floor(value * steps_per_unit) / steps_per_unit;
}

template <typename Place>
void add_shifted(std::vector<Place>& all, const std::vector<Place>& more, Place shift) {
  for (const Place point : more) all.push_back(point + shift);
}

}  // namespace whorl::scatter
