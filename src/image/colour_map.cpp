#include "image/palette.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace whorl {
namespace {

std::array<double, 3> linear_srgb(double lightness, double a, double b) {
  const double l = std::pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
  const double m = std::pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
  const double s = std::pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
  return {4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
          -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
          -0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s};
}

std::uint8_t encoded(double linear) {
  return std::lround(255 *
                     (linear <= 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055));
}

/// Gives up chroma, never lightness, to stay inside sRGB.
Colour from_oklch(double lightness, double chroma, double degrees) {
  const double hue = degrees * std::numbers::pi / 180;
  for (;; chroma *= 0.99) {
    const auto rgb = linear_srgb(lightness, chroma * std::cos(hue), chroma * std::sin(hue));
    const auto [least, most] = std::minmax({rgb[0], rgb[1], rgb[2]});
    if (least >= 0 && most <= 1) return {encoded(rgb[0]), encoded(rgb[1]), encoded(rgb[2]), 255};
  }
}

}  // namespace

Colour sequential_colour(double place) {
  const double from_middle = 2 * place - 1;
  return from_oklch(0.28 + 0.62 * place, 0.10 + 0.03 * place + 0.04 * from_middle * from_middle,
                    305 - 205 * place);
}

Colour category_colour(int index, int count) {
  // Neighbours differ in lightness too, for eyes that confuse hues.
  constexpr std::array lightness = {0.56, 0.84, 0.42, 0.72};
  return from_oklch(lightness[index % 4], 0.14, 25 + 360.0 * index / count);
}

}  // namespace whorl
