#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "image/colour.hpp"
#include "image/region.hpp"

namespace whorl {

// The pieces of every filter that averages pixels over an area. Each such filter works along one axis at a
// time. Callers choose which axis goes first, and that choice is part of their pixels, as floats round.

/// The stretch of an axis that one new pixel averages.
struct Box {
  double from = 0;
  double to = 0;
  /// The width of a source pixel. With a suitable one, both ends are whole numbers, and so exact.
  double pixel_width = 1;

  [[nodiscard]] std::int64_t first_pixel() const {
    return static_cast<std::int64_t>(std::floor(from / pixel_width));
  }
  [[nodiscard]] std::int64_t pixel_after() const {
    return static_cast<std::int64_t>(std::ceil(to / pixel_width));
  }
  /// The share of the box that a source pixel makes up.
  [[nodiscard]] float weight(std::int64_t pixel) const {
    const double left = static_cast<double>(pixel) * pixel_width;
    return static_cast<float>((std::min(to, left + pixel_width) - std::max(from, left)) / (to - from));
  }
};

/// The weights of a run of source pixels.
struct Taps {
  std::int64_t first = 0;
  std::vector<float> weights;

  /// For a source of so many pixels. The part of a box that lies outside it counts as clear.
  static Taps under(const Box& box, std::int64_t pixels) {
    Taps taps{std::max<std::int64_t>(box.first_pixel(), 0), {}};
    for (std::int64_t pixel = taps.first; pixel < std::min(box.pixel_after(), pixels); ++pixel)
      taps.weights.push_back(box.weight(pixel));
    return taps;
  }

  /// For each of `boxes` equal boxes that together cover so many pixels.
  static std::vector<Taps> dividing(std::int64_t pixels, std::int64_t boxes) {
    std::vector<Taps> all;
    all.reserve(boxes);
    for (std::int64_t box = 0; box < boxes; ++box) {
      all.push_back(under({static_cast<double>(box * pixels), static_cast<double>((box + 1) * pixels),
                           static_cast<double>(boxes)},
                          pixels));
    }
    return all;
  }

  /// The source's pixels lie `stride` apart.
  [[nodiscard]] Rgba applied_to(const Rgba* pixels, std::int64_t stride = 1) const {
    Rgba sum;
    std::int64_t pixel = first;
    for (const float weight : weights) sum += pixels[pixel++ * stride] * weight;
    return sum;
  }
};

/// The pixels that some taps across and down read.
Region window_under(std::span<const Taps> columns, std::span<const Taps> rows);

/// Filters the pixels of a window down, and then across. Both they and the result lie row by row.
std::vector<Rgba> filtered_window(std::span<const Rgba> pixels, const Region& window,
                                  std::span<const Taps> columns, std::span<const Taps> rows);

}  // namespace whorl
