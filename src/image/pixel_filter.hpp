#pragma once

#include <algorithm>

namespace whorl {

/// A pixel averages its own square, blurred by a second box of width `blur`.
struct PixelFilter {
  double blur = 0;

  [[nodiscard]] double width() const { return 1 + blur; }

  /// The share of the filter that lies left of `x` pixels from its middle.
  [[nodiscard]] double share_before(double x) const {
    if (blur < 1e-3) return std::clamp(x + 0.5, 0.0, 1.0);
    const auto rise = [&](double from) { return x > from ? (x - from) * (x - from) / (2 * blur) : 0; };
    if (x >= width() / 2) return 1;
    return rise(-width() / 2) - rise((blur - 1) / 2) - rise((1 - blur) / 2);
  }
};

}  // namespace whorl
