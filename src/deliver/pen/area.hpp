#pragma once

#include <algorithm>
#include <cmath>

#include "image/vector_art.hpp"

namespace whorl {

using Spot = std::array<double, 2>;
using Stretch = std::array<Spot, 2>;

inline Spot spot_on(const Stretch& line, double share) {
  // It is exact at both ends, without the branches of std::lerp.
  return {line[0][0] * (1 - share) + line[1][0] * share, line[0][1] * (1 - share) + line[1][1] * share};
}

inline double length_of(const Stretch& line) {
  // std::hypot guards against overflow, and takes several times as long.
  const Spot step{line[1][0] - line[0][0], line[1][1] - line[0][1]};
  return std::sqrt(step[0] * step[0] + step[1] * step[1]);
}

/// An upright rectangle, which starts empty.
struct Bounds {
  Spot low{HUGE_VAL, HUGE_VAL};
  Spot high{-HUGE_VAL, -HUGE_VAL};

  void add(const Spot& spot) {
    low = {std::min(low[0], spot[0]), std::min(low[1], spot[1])};
    high = {std::max(high[0], spot[0]), std::max(high[1], spot[1])};
  }
  [[nodiscard]] bool is_empty() const { return !(low[0] <= high[0] && low[1] <= high[1]); }
  [[nodiscard]] Bounds within(const Bounds& other) const {
    return {{std::max(low[0], other.low[0]), std::max(low[1], other.low[1])},
            {std::min(high[0], other.high[0]), std::min(high[1], other.high[1])}};
  }
  [[nodiscard]] Bounds grown(double by) const {
    return {{low[0] - by, low[1] - by}, {high[0] + by, high[1] + by}};
  }
  [[nodiscard]] Bounds placed(const Affine& to) const;
};

/// The area inside some polygons.
class FilledArea {
 public:
  FilledArea(const std::vector<Polygon>& polygons, bool is_even_odd);

  [[nodiscard]] const Bounds& bounds() const { return bounds_; }
  [[nodiscard]] bool contains(const Spot& spot) const;
  /// Adds the shares of a line's length at which it crosses the rim.
  void add_crossings(const Stretch& line, std::vector<double>& shares) const;

 private:
  [[nodiscard]] std::size_t band_of(double y) const;

  Bounds bounds_;
  bool is_even_odd_;
  /// The edges that reach into each of some level bands.
  std::vector<std::vector<Stretch>> bands_;
};

}  // namespace whorl
