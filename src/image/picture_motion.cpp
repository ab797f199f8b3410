#include "image/picture_motion.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <numbers>

#include "base/integer.hpp"
#include "image/colour.hpp"

namespace whorl {
namespace {

/// The two pixels around a position along one axis.
struct Neighbours {
  int first = 0;
  int second = 0;
  float second_share = 0;
};

/// `slide` is from 0 to 1. This runs for each pixel of each frame, so it calls and divides as little as it
/// can.
Neighbours neighbours_of(double position, int side, double slide, bool is_crisp) {
  double folded = std::abs(position);
  if (folded >= side)
    folded = std::abs(
        position -
        2 * side * (folded < 2 * side ? std::copysign(1.0, position) : std::round(position / (2 * side))));
  const double at = std::clamp(folded - 0.5, 0.0, side - 1.0) - slide * side;
  const int whole = static_cast<int>(at) - (static_cast<int>(at) > at ? 1 : 0);
  const int first = whole < 0 ? whole + side : whole;
  const double share = at - whole;
  return {first, first + 1 == side ? 0 : first + 1,
          static_cast<float>(!is_crisp     ? share
                             : share < 0.5 ? 0
                                           : 1)};
}

// As `premultiplied` and `straight`, with all four channels at once.
using Channels = float __attribute__((vector_size(16)));
using WholeChannels = std::int32_t __attribute__((vector_size(16)));

Channels channels_at(const Picture& picture, int x, int y) {
  if (!picture.deep.empty()) return std::bit_cast<Channels>(picture.colour_at(x, y));
  std::uint32_t word = 0;
  std::memcpy(&word, picture.at(x, y), sizeof word);
  // Each channel stays in its byte, and a power of two brings it down.
  const WholeChannels bytes = (static_cast<std::int32_t>(word) & WholeChannels{0xff, 0xff00, 0xff0000, 0}) |
                              WholeChannels{0, 0, 0, 255};
  return __builtin_convertvector(bytes, Channels) * Channels{1, 0x1p-8, 0x1p-16, 1} *
         (static_cast<float>(word >> 24) * (1.0F / (255 * 255)));
}

void set_channels(Picture& picture, int x, int y, Channels colour) {
  if (!picture.deep.empty()) return picture.set(x, y, std::bit_cast<Rgba>(colour));
  const Channels plain = colour / Channels{colour[3], colour[3], colour[3], 1};
  const WholeChannels samples =
      (__builtin_convertvector((plain < 1 ? plain : 1) * 255 * 2, WholeChannels) + 1) >> 1;
  const std::uint32_t word = samples[3] == 0 ? 0
                                             : samples[0] | samples[1] << 8 | samples[2] << 16 |
                                                   static_cast<std::uint32_t>(samples[3]) << 24;
  std::memcpy(&picture.rgba[picture.index_of(x, y)], &word, sizeof word);
}

/// `origin` gives for each pixel of the result its place in the picture.
template <typename Origin>
Picture rearranged(const Picture& picture, int width, int height, const Origin& origin) {
  Picture result = Picture::blank(width, height, !picture.deep.empty());
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const auto [u, v] = origin(x, y);
      const std::size_t from = picture.index_of(u, v);
      std::copy_n(&picture.rgba[from], 4, &result.rgba[result.index_of(x, y)]);
      if (!picture.deep.empty()) std::copy_n(&picture.deep[from], 4, &result.deep[result.index_of(x, y)]);
    }
  }
  return result;
}

}  // namespace

[[gnu::flatten]] Picture moved(const Picture& picture, const Motion& motion, bool is_crisp) {
  const double cosine = std::cos(motion.degrees * std::numbers::pi / 180);
  const double sine = std::sin(motion.degrees * std::numbers::pi / 180);
  Picture result = Picture::blank(picture.width, picture.height, !picture.deep.empty());
  const double across = motion.across - std::floor(motion.across);
  const double down = motion.down - std::floor(motion.down);
  // Three short loops let the processor work on several pixels at once.
  std::vector<std::pair<Neighbours, Neighbours>> origins(picture.width);
  std::vector<Rgba> sums(picture.width);
  for (int y = 0; y < picture.height; ++y) {
    const double below = y + 0.5 - picture.height / 2.0;
    for (int x = 0; x < picture.width; ++x) {
      const double right = x + 0.5 - picture.width / 2.0;
      origins[x] = {
          neighbours_of(picture.width / 2.0 + right * cosine + below * sine, picture.width, across, is_crisp),
          neighbours_of(picture.height / 2.0 + below * cosine - right * sine, picture.height, down,
                        is_crisp)};
    }
    for (int x = 0; x < picture.width; ++x) {
      const Neighbours& u = origins[x].first;
      const Neighbours& v = origins[x].second;
      const auto row = [&](int at) {
        return channels_at(picture, u.first, at) * (1 - u.second_share) +
               channels_at(picture, u.second, at) * u.second_share;
      };
      sums[x] = std::bit_cast<Rgba>(row(v.first) * (1 - v.second_share) + row(v.second) * v.second_share);
    }
    for (int x = 0; x < picture.width; ++x) set_channels(result, x, y, std::bit_cast<Channels>(sums[x]));
  }
  return result;
}

Picture upright(Picture picture, int orientation) {
  if (orientation < 2 || orientation > 8) return picture;
  const bool swaps = orientation >= 5;
  const bool flips_x = orientation == 2 || orientation == 3 || orientation >= 7;
  const bool flips_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  return rearranged(picture, swaps ? picture.height : picture.width, swaps ? picture.width : picture.height,
                    [&](int x, int y) {
                      if (swaps) std::swap(x, y);
                      return std::pair(flips_x ? picture.width - 1 - x : x,
                                       flips_y ? picture.height - 1 - y : y);
                    });
}

Picture quarter_turned(Picture picture, int quarters) {
  return upright(std::move(picture), std::array{1, 6, 3, 8}[floor_mod(quarters, 4)]);
}

Picture slid(const Picture& picture, double across, double down) {
  const auto back = [](double share, int side) {
    return static_cast<int>(floor_mod(-std::llround(share * side), side));
  };
  const int left = back(across, picture.width);
  const int up = back(down, picture.height);
  return rearranged(picture, picture.width, picture.height, [&](int x, int y) {
    return std::pair((x + left) % picture.width, (y + up) % picture.height);
  });
}

Picture mirrored_four_fold(const Picture& picture) {
  return rearranged(picture, 2 * picture.width, 2 * picture.height, [&](int x, int y) {
    return std::pair(std::min(x, 2 * picture.width - 1 - x), std::min(y, 2 * picture.height - 1 - y));
  });
}

}  // namespace whorl
