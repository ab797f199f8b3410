#pragma once

#include "base/context.hpp"
#include "patterns/common/motif/figure.hpp"
#include "patterns/stipple/tone_map.hpp"

// Strokes in place of dots, after Lagae (2007), §7.3.

namespace whorl::stipple {

/// Strokes overlap long before they cover the paper. At the darkest, their areas add up to this many papers.
constexpr double densest_hatching = 2.5;

/// It lies along x, and is `slenderness` times as long as wide.
Figure stroke_figure(double slenderness);

/// From a tone to the share of the densest hatching that covers so much paper, as measured on a patch.
std::function<double(double)> hatching_curve(const Context& context, const Figure& stroke);

/// Which way strokes run: along the picture's lines of equal tone, and at a fixed angle where it is even.
class StrokeDirections {
 public:
  /// The map should be about as coarse as strokes are long.
  StrokeDirections(const ToneMap& tones, Point picture_size, double even_degrees);

  /// The place is in the picture's pixels.
  [[nodiscard]] double degrees_at(Point place) const;

 private:
  int width_;
  int height_;
  Point values_per_pixel_;
  /// With doubled angles, so that opposite directions add up.
  std::vector<Point> doubled_;
};

}  // namespace whorl::stipple
