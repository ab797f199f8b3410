#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace whorl {

/// Red, green, blue and alpha from 0 to 255. A background is opaque or all zero.
using Colour = std::array<std::uint8_t, 4>;

/// Accepts "#rgb", "#rrggbb" and the basic CSS names.
std::optional<Colour> parse_colour(std::string_view text);

/// A colour, or "none".
Colour parse_background(std::string_view text);

/// "#rrggbb" or "none".
std::string format_background(Colour colour);

/// An Rgba in one register, which compilers do not find by themselves.
using ColourLanes = float __attribute__((vector_size(16)));
using SampleLanes = std::int32_t __attribute__((vector_size(16)));

/// Premultiplied, with values from 0 to 1.
struct Rgba {
  float red = 0;
  float green = 0;
  float blue = 0;
  float alpha = 0;

  [[nodiscard]] ColourLanes lanes() const { return std::bit_cast<ColourLanes>(*this); }
  Rgba& operator+=(const Rgba& other) { return *this = std::bit_cast<Rgba>(lanes() + other.lanes()); }
  Rgba operator*(float factor) const { return std::bit_cast<Rgba>(lanes() * factor); }
};

inline Rgba over(Rgba top, const Rgba& bottom) {
  return top += bottom * (1 - top.alpha);
}

// A `Sample` has 8 or 16 bits.

template <typename Target, typename Sample>
Target rescaled(Sample value) {
  constexpr std::uint32_t from = std::numeric_limits<Sample>::max();
  return (value * std::uint32_t{std::numeric_limits<Target>::max()} + from / 2) / from;
}

template <typename Sample>
Rgba premultiplied(const Sample* straight) {
  constexpr float full = std::numeric_limits<Sample>::max();
  const float alpha = static_cast<float>(straight[3]) * (1.0F / (full * full));
  if constexpr (sizeof(Sample) == 1) {
    // Each lane keeps its own byte of the pixel, where that lies. Powers of two cost no precision.
    std::int32_t word = 0;
    std::memcpy(&word, straight, sizeof word);
    const SampleLanes opaque = (word & SampleLanes{0xff, 0xff00, 0xff0000, 0}) | SampleLanes{0, 0, 0, 0xff};
    return std::bit_cast<Rgba>(__builtin_convertvector(opaque, ColourLanes) *
                               ColourLanes{1, 0x1p-8, 0x1p-16, 1} * alpha);
  }
  const SampleLanes opaque = {straight[0], straight[1], straight[2], std::numeric_limits<Sample>::max()};
  return std::bit_cast<Rgba>(__builtin_convertvector(opaque, ColourLanes) * alpha);
}

/// A value from 0 to 1 as the nearest whole number from 0 to `full`.
inline std::uint32_t quantised(float value, float full) {
  const auto halves = static_cast<std::int32_t>(value * full * 2);
  return static_cast<std::uint32_t>(halves + 1) / 2;
}

template <typename Sample = std::uint8_t>
std::array<Sample, 4> straight(const Rgba& colour) {
  constexpr float full = std::numeric_limits<Sample>::max();
  const ColourLanes values = colour.lanes() / ColourLanes{colour.alpha, colour.alpha, colour.alpha, 1};
  // As `quantised`.
  const SampleLanes samples =
      (__builtin_convertvector((values < 1 ? values : 1) * full * 2, SampleLanes) + 1) >> 1;
  if (static_cast<Sample>(samples[3]) == 0) return {};
  using Samples [[gnu::vector_size(4 * sizeof(Sample))]] = Sample;
  return std::bit_cast<std::array<Sample, 4>>(__builtin_convertvector(samples, Samples));
}

/// A pixel of 3 or 4 channels.
template <typename Sample>
Rgba load_pixel(const Sample* pixel, int channels) {
  const std::array straight = {pixel[0], pixel[1], pixel[2],
                               channels == 4 ? pixel[3] : std::numeric_limits<Sample>::max()};
  return premultiplied(straight.data());
}

template <typename Sample>
void store_pixel(const Rgba& colour, Sample* pixel, int channels) {
  const std::array samples = straight<Sample>(colour);
  for (int channel = 0; channel < channels; ++channel) pixel[channel] = samples[channel];
}

}  // namespace whorl
