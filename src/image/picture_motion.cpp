#include "image/picture_motion.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <numbers>

#include "base/integer.hpp"
#include "image/colour.hpp"

namespace whorl {
namespace {

// A turning picture is moved anew for each frame. So each step runs over a whole row without a branch, and
// the compiler takes several pixels at once. Neither version fuses a multiplication, so both give the same
// bytes.
#if defined(__x86_64__) && !defined(__clang__)
#define WHORL_ALSO_IN_AVX2 [[gnu::target_clones("avx2", "default")]]
#else
#define WHORL_ALSO_IN_AVX2
#endif

/// The two pixels around each of a row's positions along one axis.
struct Neighbours {
  std::vector<int> first;
  std::vector<int> second;
  std::vector<float> second_share;

  explicit Neighbours(int count) : first(count), second(count), second_share(count) {}
};

/// A row's positions are `before + step * (the distance from its middle) + after`. `slide` is from 0 to 1.
WHORL_ALSO_IN_AVX2 void find_neighbours(std::array<double, 3> line, int side, double slide, bool is_crisp,
                                        Neighbours& found) {
  // Adding this and taking it away again leaves the nearest whole number.
  constexpr double rounder = 0x1.8p52;
  const auto [before, step, after] = line;
  const auto count = static_cast<int>(found.first.size());
  int* __restrict first = found.first.data();
  int* __restrict second = found.second.data();
  float* __restrict share = found.second_share.data();
  const double per_period = 0.5 / side;
  for (int x = 0; x < count; ++x) {
    const double position = before + step * (x + 0.5 - count / 2.0) + after;
    const double inside = std::abs(position - 2 * side * (position * per_period + rounder - rounder)) - 0.5;
    const double at = (inside < 0 ? 0 : inside > side - 1 ? side - 1 : inside) - slide * side;
    const double nearest = at + rounder - rounder;
    const double below = nearest > at ? nearest - 1 : nearest;
    const int whole = static_cast<int>(below);
    first[x] = whole < 0 ? whole + side : whole;
    second[x] = first[x] + 1 == side ? 0 : first[x] + 1;
    share[x] = static_cast<float>(!is_crisp ? at - below : at - below < 0.5 ? 0 : 1);
  }
}

/// Mixes four neighbours: top left, top right, bottom left and bottom right.
template <typename ValueOf>
[[gnu::always_inline]] inline auto mixed(const ValueOf& value_of, float right, float down) {
  const auto row = [&](int left) {
    auto sum = value_of(left) * (1 - right);
    return sum += value_of(left + 1) * right;
  };
  auto sum = row(0) * (1 - down);
  return sum += row(2) * down;
}

/// As `premultiplied` and `straight` do it, for pixels that are one word each.
WHORL_ALSO_IN_AVX2 [[gnu::flatten]] void mix_words(const Picture& picture, const Neighbours& u,
                                                   const Neighbours& v, std::vector<std::uint32_t>& corners,
                                                   std::uint32_t* __restrict result) {
  const int width = picture.width;
  const auto* words = reinterpret_cast<const std::uint32_t*>(picture.rgba.data());
  for (int x = 0; x < width; ++x) {
    corners[x] = words[v.first[x] * width + u.first[x]];
    corners[x + width] = words[v.first[x] * width + u.second[x]];
    corners[x + 2 * width] = words[v.second[x] * width + u.first[x]];
    corners[x + 3 * width] = words[v.second[x] * width + u.second[x]];
  }
  for (int x = 0; x < width; ++x) {
    // A channel at a time, as an Rgba's own vector would keep the compiler from taking several pixels.
    const auto channel = [&](int shift, std::uint32_t ones) {
      const auto value_of = [&](int corner) {
        const std::uint32_t word = corners[x + corner * width];
        return static_cast<float>(static_cast<int>((word >> shift | ones) & 255)) *
               (static_cast<float>(static_cast<int>(word >> 24)) * (1.0F / (255 * 255)));
      };
      return mixed(value_of, u.second_share[x], v.second_share[x]);
    };
    const float alpha = channel(0, 255);
    const auto sample = [](float value) { return quantised(value < 1 ? value : 1, 255); };
    const std::uint32_t word = sample(channel(0, 0) / alpha) | sample(channel(8, 0) / alpha) << 8 |
                               sample(channel(16, 0) / alpha) << 16 | sample(alpha) << 24;
    result[x] = word >> 24 == 0 ? 0 : word;
  }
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

Picture moved(const Picture& picture, const Motion& motion, bool is_crisp) {
  const double cosine = std::cos(motion.degrees * std::numbers::pi / 180);
  const double sine = std::sin(motion.degrees * std::numbers::pi / 180);
  Picture result = Picture::blank(picture.width, picture.height, !picture.deep.empty());
  const double across = motion.across - std::floor(motion.across);
  const double down = motion.down - std::floor(motion.down);
  Neighbours u(picture.width);
  Neighbours v(picture.width);
  std::vector<std::uint32_t> corners(std::size_t{4} * picture.width);
  for (int y = 0; y < picture.height; ++y) {
    const double below = y + 0.5 - picture.height / 2.0;
    find_neighbours({picture.width / 2.0, cosine, below * sine}, picture.width, across, is_crisp, u);
    find_neighbours({picture.height / 2.0 + below * cosine, -sine, 0}, picture.height, down, is_crisp, v);
    if (picture.deep.empty())
      mix_words(picture, u, v, corners,
                reinterpret_cast<std::uint32_t*>(&result.rgba[result.index_of(0, y)]));
    for (int x = 0; x < picture.width && !picture.deep.empty(); ++x) {
      const auto colour_of = [&](int corner) {
        return picture.colour_at((corner % 2 == 0 ? u.first : u.second)[x],
                                 (corner < 2 ? v.first : v.second)[x]);
      };
      result.set(x, y, mixed(colour_of, u.second_share[x], v.second_share[x]));
    }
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

Picture in_blocks(const Picture& picture, int side) {
  return rearranged(picture, side * picture.width, side * picture.height,
                    [&](int x, int y) { return std::pair(x / side, y / side); });
}

Picture mirrored_four_fold(const Picture& picture) {
  return rearranged(picture, 2 * picture.width, 2 * picture.height, [&](int x, int y) {
    return std::pair(std::min(x, 2 * picture.width - 1 - x), std::min(y, 2 * picture.height - 1 - y));
  });
}

Padding padding_for(PixelSize size, double across, double down) {
  const std::int64_t right = 2 * std::llround(across * static_cast<double>(size.width));
  const std::int64_t lower = 2 * std::llround(down * static_cast<double>(size.height));
  return {{size.width + std::abs(right), size.height + std::abs(lower)},
          {std::max<std::int64_t>(right, 0), std::max<std::int64_t>(lower, 0), size.width, size.height}};
}

Picture padded(Picture picture, const Padding& padding) {
  if (padding.frame == padding.picture.size()) return picture;
  Picture frame = Picture::blank(static_cast<int>(padding.frame.width),
                                 static_cast<int>(padding.frame.height), !picture.deep.empty());
  for (int y = 0; y < picture.height; ++y) {
    const std::size_t to =
        frame.index_of(static_cast<int>(padding.picture.x), static_cast<int>(padding.picture.y) + y);
    std::copy_n(picture.at(0, y), 4 * picture.width, &frame.rgba[to]);
    if (!picture.deep.empty())
      std::copy_n(&picture.deep[picture.index_of(0, y)], 4 * picture.width, &frame.deep[to]);
  }
  return frame;
}

}  // namespace whorl
