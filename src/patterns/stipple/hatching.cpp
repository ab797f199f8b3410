#include "patterns/stipple/hatching.hpp"

#include <algorithm>
#include <numbers>

#include "base/integer.hpp"
#include "base/recent.hpp"
#include "patterns/stipple/blue_noise.hpp"

namespace whorl::stipple {
namespace {

/// A change of tone over the picture's longer side that steers strokes as much as the fixed angle does.
constexpr double telling_slope = 0.25;

constexpr int strokes = 1 << 14;

/// For each of many samples of a patch, the rank of the first stroke that covers it, in order.
std::vector<int> first_strokes(const Context& context, const Figure& stroke) {
  constexpr int across = 397;
  const auto noise = BlueNoise::of(context, strokes, 0);
  const double radius = across * std::sqrt(densest_hatching / strokes / stroke.area());

  std::vector<int> first(std::size_t{across} * across, strokes);
  const auto reach = static_cast<int>(radius) + 1;
  for (int cell = 0; cell < noise->cells_across() * noise->cells_across(); ++cell) {
    for (const BlueNoise::Dot& dot :
         noise->cell(cell % noise->cells_across(), cell / noise->cells_across())) {
      const Pose pose{Point{dot.x, dot.y} * across, direction(30) * radius};
      for (int y = static_cast<int>(pose.centre.y) - reach; y <= pose.centre.y + reach; ++y) {
        for (int x = static_cast<int>(pose.centre.x) - reach; x <= pose.centre.x + reach; ++x) {
          int& rank = first[floor_mod(y, across) * across + floor_mod(x, across)];
          if (dot.rank < rank && stroke.contains(pose.local({1.0 * x, 1.0 * y}))) rank = dot.rank;
        }
      }
    }
  }
  std::sort(first.begin(), first.end());
  return first;
}

}  // namespace

Figure stroke_figure(double slenderness) {
  const double half = std::min(1 / slenderness, 0.7);
  return Figure({{{-1, 0}, {-0.6, -half}, {0.6, -half}, {1, 0}, {0.6, half}, {-0.6, half}}});
}

std::function<double(double)> hatching_curve(const Context& context, const Figure& stroke) {
  static Recent<double, std::vector<int>> recent;
  // The area tells strokes apart.
  return [ranks = recent.get(stroke.area(), [&] { return first_strokes(context, stroke); })](double tone) {
    const std::vector<int>& first = *ranks;
    const double measured =
        (first[std::lround(tone * static_cast<double>(first.size() - 1))] + 0.5) / strokes;
    // So few strokes do not overlap, and are too few to measure.
    return tone < 0.02 ? tone / densest_hatching : std::min(measured, 1.0);
  };
}

StrokeDirections::StrokeDirections(const ToneMap& tones, Point picture_size, double even_degrees)
    : width_(tones.width()),
      height_(tones.height()),
      values_per_pixel_{width_ / picture_size.x, height_ / picture_size.y} {
  const auto index = [&](int x, int y) {
    return std::clamp(y, 0, height_ - 1) * width_ + std::clamp(x, 0, width_ - 1);
  };
  const std::vector<float>& tone = tones.values();
  for (int y = 0; y < height_; ++y) {
    for (int x = 0; x < width_; ++x) {
      const Point slope = Point{tone[index(x + 1, y)] - tone[index(x - 1, y)],
                                tone[index(x, y + 1)] - tone[index(x, y - 1)]} *
                          (std::max(width_, height_) / 2.0 / telling_slope);
      // One sharp edge should not steer all that lies near it.
      doubled_.push_back(turned(slope, slope) * (-1 / std::max(length(slope), 1.0)) +
                         direction(2 * even_degrees));
    }
  }
  for (int pass = 0; pass < 6; ++pass) {
    const std::vector<Point> before = doubled_;
    const int across = pass % 2;
    for (int y = 0; y < height_; ++y) {
      for (int x = 0; x < width_; ++x) {
        doubled_[index(x, y)] =
            before[index(x, y)] * 0.5 +
            (before[index(x - across, y - 1 + across)] + before[index(x + across, y + 1 - across)]) * 0.25;
      }
    }
  }
}

double StrokeDirections::degrees_at(Point place) const {
  const Point doubled =
      interpolated(doubled_, width_, height_, {place.x * values_per_pixel_.x, place.y * values_per_pixel_.y});
  return std::atan2(doubled.y, doubled.x) * 90 / std::numbers::pi;
}

}  // namespace whorl::stipple
