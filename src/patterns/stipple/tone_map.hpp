#pragma once

#include <algorithm>
#include <functional>

#include "image/picture.hpp"
#include "patterns/common/point.hpp"

namespace whorl::stipple {

/// Between the values of a grid, whose first one lies at (0.5, 0.5).
template <typename Value>
auto interpolated(const std::vector<Value>& values, int width, int height, Point place) {
  const double u = std::clamp(place.x - 0.5, 0.0, width - 1.0);
  const double v = std::clamp(place.y - 0.5, 0.0, height - 1.0);
  const auto x = static_cast<int>(u);
  const auto y = static_cast<int>(v);
  const auto along = [&](int line) {
    const Value* row = &values[std::size_t{1} * line * width];
    return row[x] + (row[std::min(x + 1, width - 1)] - row[x]) * (u - x);
  };
  return along(y) + (along(std::min(y + 1, height - 1)) - along(y)) * (v - y);
}

/// The share of ink that a picture needs at each place.
class ToneMap {
 public:
  /// The picture is averaged to at most `longer_side` values along that side. Its clear parts need no ink.
  ToneMap(const Picture& picture, double longer_side, Colour ink, Colour paper);

  /// The place is in the picture's pixels.
  [[nodiscard]] double at(Point place) const;
  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double most() const { return most_; }

  /// Changes every value.
  void apply(const std::function<double(double)>& curve);

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  [[nodiscard]] const std::vector<float>& values() const { return values_; }

 private:
  int width_;
  int height_;
  Point values_per_pixel_;
  std::vector<float> values_;
  double mean_ = 0;
  double most_ = 0;
};

/// The built-in picture: a ball and its shadow.
Picture shaded_ball();

}  // namespace whorl::stipple
