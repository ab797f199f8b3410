#pragma once

#include <array>

#include "patterns/stipple/dot_field.hpp"

namespace whorl::stipple {

/// Dots of a larger radius in pixels need no correction.
constexpr double largest_corrected_dot = 12;

/// Keeps the tone of small dots that of large ones.
///
/// In dark tones dots overlap, and paper stays between them. The kernel adds up the dots in a pixel, so it
/// counts an overlap twice wherever that is smaller than the pixel: in a large print hardly ever, and in a
/// thumbnail always. This paints a flat patch of each tone as the kernel would, and finds the share of the
/// radius with which that has as much ink as the true dots cover.
class OverlapCorrection {
 public:
  /// The radius is in the field's units.
  OverlapCorrection(const DotField& field, double radius, double radius_px);

  [[nodiscard]] double share_at(double tone) const;

 private:
  static constexpr int steps = 12;
  std::array<double, steps + 1> shares_{};
};

}  // namespace whorl::stipple
