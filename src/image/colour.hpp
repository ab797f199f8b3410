#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace whorl {

/// Red, green, blue and alpha from 0 to 255. A background is opaque or all zero.
using Colour = std::array<std::uint8_t, 4>;

/// Accepts "#rgb", "#rrggbb", the basic CSS names, and "none".
Colour parse_background(std::string_view text);

/// "#rrggbb" or "none".
std::string format_background(Colour colour);

/// Premultiplied, with values from 0 to 1.
struct Rgba {
  float red = 0;
  float green = 0;
  float blue = 0;
  float alpha = 0;

  Rgba& operator+=(const Rgba& other) {
    *this = {red + other.red, green + other.green, blue + other.blue, alpha + other.alpha};
    return *this;
  }
  Rgba operator*(float factor) const { return {red * factor, green * factor, blue * factor, alpha * factor}; }
};

inline Rgba over(Rgba top, const Rgba& bottom) {
  return top += bottom * (1 - top.alpha);
}

inline Rgba premultiplied(const std::uint8_t* straight) {
  const Rgba opaque{static_cast<float>(straight[0]), static_cast<float>(straight[1]),
                    static_cast<float>(straight[2]), 255};
  return opaque * (static_cast<float>(straight[3]) * (1.0F / (255 * 255)));
}

/// A value from 0 to 1 as the nearest whole number from 0 to `full`.
inline std::uint32_t quantised(float value, float full) {
  const auto halves = static_cast<std::int32_t>(value * full * 2);
  return static_cast<std::uint32_t>(halves + 1) / 2;
}

inline Colour straight(const Rgba& colour) {
  const auto byte = [](float value) {
    return static_cast<std::uint8_t>(quantised(value < 1 ? value : 1, 255));
  };
  if (byte(colour.alpha) == 0) return {};
  return {byte(colour.red / colour.alpha), byte(colour.green / colour.alpha),
          byte(colour.blue / colour.alpha), byte(colour.alpha)};
}

}  // namespace whorl
