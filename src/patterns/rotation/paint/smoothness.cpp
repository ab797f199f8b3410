#include "patterns/rotation/paint/tile_texels.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/random.hpp"
#include "image/colour.hpp"

namespace whorl::rotation {
namespace {

constexpr int trials = 8192;
/// For one tile, in 8-bit steps squared. A pixel shows up to six, and the picture's own rounding adds 1/6.
constexpr double tolerated_error = 0.2;

Rgba texel_at(std::span<const std::uint32_t> texels, PixelSize size, double u, double v) {
  u = std::clamp(u, 0.0, static_cast<double>(size.width - 2));
  v = std::clamp(v, 0.0, static_cast<double>(size.height - 2));
  Rgba sum;
  for (const int down : {0, 1}) {
    for (const int right : {0, 1}) {
      const std::size_t at =
          2 * ((static_cast<std::int64_t>(v) + down) * size.width + static_cast<std::int64_t>(u) + right);
      const auto channel = [&](std::size_t word, int shift) {
        return static_cast<float>(texels[at + word] >> shift & 0xffff);
      };
      const double share =
          std::abs(1 - right - (u - std::floor(u))) * std::abs(1 - down - (v - std::floor(v)));
      sum += Rgba{channel(0, 0), channel(1, 0), channel(0, 16), channel(1, 16)} *
             static_cast<float>(share / 65535);
    }
  }
  return sum;
}

Rgba repeated(const Rgba& colour, float times) {
  return colour.alpha <= 0
             ? Rgba()
             : colour * ((1 - std::pow(std::max(1 - colour.alpha, 0.0F), times)) / colour.alpha);
}

}  // namespace

bool one_sample_suffices(std::span<const std::uint32_t> texels, PixelSize size, double texels_per_pixel,
                         int iterations) {
  // Few repeats show a picture's detail most, and many its faint rim.
  const auto most = static_cast<float>(std::min(std::pow(1.5, iterations), 1e6));
  for (const float times : {1.0F, std::sqrt(most), most}) {
    Random random{1};
    double squares = 0;
    for (int trial = 0; trial < trials && squares <= tolerated_error * trials; ++trial) {
      const double u = random.unit() * static_cast<double>(size.width);
      const double v = random.unit() * static_cast<double>(size.height);
      Rgba error = repeated(texel_at(texels, size, u, v), times) * -1;
      for (const double down : {-0.25, 0.25}) {
        for (const double right : {-0.25, 0.25})
          error += repeated(texel_at(texels, size, u + right * texels_per_pixel, v + down * texels_per_pixel),
                            times) *
                   0.25F;
      }
      // On black or on white, whichever is worse.
      for (const float channel : {error.red, error.green, error.blue})
        squares += std::pow(255 * std::max(std::abs(channel), std::abs(channel - error.alpha)), 2) / 3;
    }
    if (squares > tolerated_error * trials) return false;
  }
  return true;
}

}  // namespace whorl::rotation
