// Prediction and transforms (RFC 6386, §12 and §14). The loops over a macroblock's blocks run in vectors.

#include "codec/webp/macroblocks.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>

#include "base/integer.hpp"
#include "codec/webp/vp8_tables.hpp"

namespace whorl::vp8 {
namespace {

template <typename T>
using ByBlock = std::array<T, blocks>;

/// Four samples side by side are one word.
struct Surroundings {
  std::array<ByBlock<std::uint32_t>, 4> own;
  ByBlock<std::uint32_t> above;
  ByBlock<std::uint32_t> left;
  ByBlock<int> corner;
  ByBlock<int> mean;
};

[[gnu::always_inline]] inline int sample_in(std::uint32_t word, int at) {
  return static_cast<int>(word >> 8 * at & 255);
}

[[gnu::always_inline]] inline int as_sample(int value) {
  return std::min(std::max(value, 0), 255);
}

[[gnu::always_inline]] inline int predicted(const Surroundings& near, int block, int at, Prediction way) {
  const int above = sample_in(near.above[block], at % 4);
  const int left = sample_in(near.left[block], at / 4);
  const int both = as_sample(above + left - near.corner[block]);
  const int mean = near.mean[block];
  return way == Prediction::mean         ? mean
         : way == Prediction::from_above ? above
         : way == Prediction::from_left  ? left
                                         : both;
}

struct Cosines {
  [[gnu::always_inline]] static void apply(float& a, float& b, float& c, float& d) {
    const float outer = a - d;
    const float inner = b - c;
    const float ends = a + d;
    const float middle = b + c;
    a = ends + middle;
    b = outer * 1.306563F + inner * 0.541196F;
    c = ends - middle;
    d = outer * 0.541196F - inner * 1.306563F;
  }
};

/// It rounds as every decoder must.
struct InverseCosines {
  [[gnu::always_inline]] static void apply(int& a, int& b, int& c, int& d) {
    const int outer = b + (b * 20091 >> 16) + (d * 35468 >> 16);
    const int inner = (b * 35468 >> 16) - d - (d * 20091 >> 16);
    const int ends = a + c;
    const int middle = a - c;
    a = ends + outer;
    b = middle + inner;
    c = middle - inner;
    d = ends - outer;
  }
};

/// It is its own inverse.
struct Walsh {
  template <typename T>
  [[gnu::always_inline]] static void apply(T& a, T& b, T& c, T& d) {
    const std::array<T, 4> all = {a + b + c + d, a + b - c - d, a - b - c + d, a - b + c - d};
    a = all[0];
    b = all[1];
    c = all[2];
    d = all[3];
  }
};

template <typename Transform, typename T>
[[gnu::always_inline]] inline void transform(std::array<T, 16>& block) {
#pragma GCC unroll 4
  for (int x = 0; x < 4; ++x) Transform::apply(block[x], block[x + 4], block[x + 8], block[x + 12]);
#pragma GCC unroll 4
  for (int y = 0; y < 16; y += 4) Transform::apply(block[y], block[y + 1], block[y + 2], block[y + 3]);
}

/// The transforms above give twice the format's coefficients. Rounding a little towards 0 saves more bits
/// than it loses fidelity.
[[gnu::always_inline]] inline int level_of(float twice, float per_step) {
  const float steps = std::min(std::abs(twice) * per_step / 2 + 0.42F, 2047.0F);
  return static_cast<int>(std::copysign(steps, twice));
}

[[gnu::target_clones("avx2", "default")]] void choose_predictions(const Surroundings& near,
                                                                  Macroblock& result) {
  std::array<ByBlock<int>, 4> errors{};
  for (int block = 0; block < blocks; ++block) {
    // Half of the samples, as on a chessboard, tell as much as all.
#pragma GCC unroll 32
    for (int each = 0; each < 32; ++each) {
      const int at = each / 4 * 2 + each / 8 % 2;
      const int error = sample_in(near.own[at / 4][block], at % 4) -
                        predicted(near, block, at, static_cast<Prediction>(each % 4));
      errors[each % 4][block] += error * error;
    }
  }
  const auto best_for = [&](int first, int end) {
    std::array<int, 4> sums{};
    for (int way = 0; way < 4; ++way)
      sums[way] = std::accumulate(errors[way].begin() + first, errors[way].begin() + end, 0);
    return static_cast<Prediction>(std::ranges::min_element(sums) - sums.begin());
  };
  result.luma = best_for(0, luma_blocks);
  result.chroma = best_for(luma_blocks, blocks);
}

/// Gives the means as a decoder will have them.
std::array<int, 16> quantise_means(const ByBlock<float>& twice_the_means, int quantiser, Macroblock& result) {
  std::array<float, 16> values{};
  for (int block = 0; block < luma_blocks; ++block) values[block] = twice_the_means[block] / 2;
  transform<Walsh>(values);
  const std::array<int, 2> steps = {2 * dc_steps[quantiser], std::max(ac_steps[quantiser] * 155 / 100, 8)};
  std::array<int, 16> means{};
  result.ends[block_of_means] = 0;
  for (int place = 0; place < 16; ++place) {
    const int step = steps[place > 0 ? 1 : 0];
    const int level = level_of(values[zigzag[place]], 1 / static_cast<float>(step));
    result.levels[place][block_of_means] = level;
    result.ends[block_of_means] = level != 0 ? place + 1 : result.ends[block_of_means];
    means[zigzag[place]] = level * step;
  }
  transform<Walsh>(means);
  for (int& mean : means) mean = (mean + 3) >> 3;
  return means;
}

/// It replaces the block's own samples by the decoded ones.
[[gnu::target_clones("avx2", "default")]] void quantise_blocks(Surroundings& __restrict near, int quantiser,
                                                               Macroblock& __restrict result) {
  ByBlock<Prediction> ways;
  std::fill(std::fill_n(ways.begin(), luma_blocks, result.luma), ways.end(), result.chroma);
  std::array<ByBlock<int>, 16> guesses;
  std::array<ByBlock<float>, 16> coefficients;
  for (int block = 0; block < blocks; ++block) {
    std::array<float, 16> values;
#pragma GCC unroll 16
    for (int at = 0; at < 16; ++at) {
      guesses[at][block] = predicted(near, block, at, ways[block]);
      values[at] = static_cast<float>(sample_in(near.own[at / 4][block], at % 4) - guesses[at][block]);
    }
    transform<Cosines>(values);
    for (int at = 0; at < 16; ++at) coefficients[at][block] = values[at];
  }
  ByBlock<int> means{};
  std::ranges::copy(quantise_means(coefficients[0], quantiser, result), means.begin());
  const int chroma_step = std::min<int>(dc_steps[quantiser], 132);
  for (int block = luma_blocks; block < blocks; ++block) {
    result.levels[0][block] = level_of(coefficients[0][block], 1 / static_cast<float>(chroma_step));
    means[block] = result.levels[0][block] * chroma_step;
  }
  const int step = ac_steps[quantiser];
  for (int block = 0; block < blocks; ++block) {
    std::array<int, 16> values;
    values[0] = means[block];
    int end = result.levels[0][block] != 0 ? 1 : 0;
#pragma GCC unroll 16
    for (int place = 1; place < 16; ++place) {
      const int level = level_of(coefficients[zigzag[place]][block], 1 / static_cast<float>(step));
      result.levels[place][block] = level;
      end = level != 0 ? place + 1 : end;
      values[zigzag[place]] = level * step;
    }
    result.ends[block] = end;
    transform<InverseCosines>(values);
#pragma GCC unroll 4
    for (int y = 0; y < 4; ++y) {
      std::uint32_t word = 0;
#pragma GCC unroll 4
      for (int x = 0; x < 4; ++x)
        word |=
            static_cast<std::uint32_t>(as_sample(guesses[4 * y + x][block] + ((values[4 * y + x] + 4) >> 3)))
            << 8 * x;
      near.own[y][block] = word;
    }
  }
}

// By ITU-R BT.601.

[[gnu::target_clones("avx2", "default")]] void find_luma(const std::uint8_t* __restrict rgb,
                                                         std::int64_t width, std::uint8_t* __restrict luma) {
  for (std::int64_t x = 0; x < width; ++x)
    luma[x] = (16839 * rgb[3 * x] + 33059 * rgb[3 * x + 1] + 6420 * rgb[3 * x + 2] + (33 << 15)) >> 16;
}

/// The mean of each 2 x 2 pixels. An odd last pixel stands for two.
[[gnu::target_clones("avx2", "default")]] void find_chroma(
    const std::uint8_t* __restrict upper, const std::uint8_t* __restrict lower, std::int64_t width,
    std::int16_t* __restrict scratch, std::uint8_t* __restrict blue, std::uint8_t* __restrict red) {
  for (std::int64_t x = 0; x < width; ++x) {
    const int green = upper[3 * x + 1] + lower[3 * x + 1];
    scratch[2 * x] = upper[3 * x] + lower[3 * x] - green;
    scratch[2 * x + 1] = upper[3 * x + 2] + lower[3 * x + 2] - green;
  }
  std::copy_n(scratch + 2 * width - 2, 2, scratch + 2 * width);
  for (std::int64_t x = 0; x < (width + 1) / 2; ++x) {
    const int redder = scratch[4 * x] + scratch[4 * x + 2];
    const int bluer = scratch[4 * x + 1] + scratch[4 * x + 3];
    blue[x] = (28800 * bluer - 9719 * redder + (257 << 17)) >> 18;
    red[x] = (28800 * redder - 4684 * bluer + (257 << 17)) >> 18;
  }
}

}  // namespace

std::uint8_t* Planes::row_of(int plane, std::int64_t y) {
  return &samples_[(plane * (16 * macroblocks_.height + 1) + y + 1) * stride_ + 1];
}

void Planes::load(PixelView rgb, PixelSize size) {
  macroblocks_ = {ceil_div(size.width, 16), ceil_div(size.height, 16)};
  stride_ = 16 * macroblocks_.width + 1;
  samples_.resize(3 * (16 * macroblocks_.height + 1) * stride_);
  std::vector<std::int16_t> scratch(2 * size.width + 2);
  // The last row and column fill their macroblocks.
  const auto line = [&](std::int64_t y) { return rgb.row(std::min(y, size.height - 1)); };
  for (std::int64_t y = 0; y < 16 * macroblocks_.height; ++y) {
    find_luma(line(y), size.width, row_of(0, y));
    if (y % 2 == 0)
      find_chroma(line(y), line(y + 1), size.width, scratch.data(), row_of(1, y / 2), row_of(2, y / 2));
  }
  for (int plane = 0; plane < 3; ++plane) {
    const int side = plane == 0 ? 16 : 8;
    const std::int64_t width = ceil_div(size.width * side, 16);
    std::fill_n(row_of(plane, -1) - 1, stride_, 127);
    for (std::int64_t y = 0; y < side * macroblocks_.height; ++y) {
      std::uint8_t* row = row_of(plane, y);
      row[-1] = 129;
      std::fill(row + width, row + side * macroblocks_.width, row[width - 1]);
    }
  }
}

void Planes::quantise(std::int64_t column, std::int64_t row, int quantiser, Macroblock& result) {
  Surroundings near;
  ByBlock<std::uint8_t*> starts;
  const std::int64_t stride = stride_;
#pragma GCC unroll 3
  for (int plane = 0; plane < 3; ++plane) {
    const std::int64_t across = plane == 0 ? 4 : 2;
    const std::int64_t side = 4 * across;
    std::uint8_t* start = row_of(plane, row * side) + column * side;
    std::array<std::uint8_t, 16> left{};
    for (int y = 0; y < side; ++y) left[y] = start[y * stride - 1];
    // The mean leaves out the border.
    const int sum = (row > 0 ? std::accumulate(start - stride, start - stride + side, 0) : 0) +
                    (column > 0 ? std::accumulate(left.begin(), left.end(), 0) : 0);
    const int count = ((row > 0 ? 1 : 0) + (column > 0 ? 1 : 0)) * static_cast<int>(side);
    const int mean = count > 0 ? (sum + count / 2) / count : 128;
    for (std::int64_t at = 0; at < across * across; ++at) {
      const std::int64_t block = (plane == 0 ? 0 : 12 + 4 * plane) + at;
      starts[block] = start + at / across * 4 * stride + at % across * 4;
      for (int y = 0; y < 4; ++y) std::memcpy(&near.own[y][block], starts[block] + y * stride, 4);
      std::memcpy(&near.above[block], start - stride + at % across * 4, 4);
      std::memcpy(&near.left[block], &left[at / across * 4], 4);
      near.corner[block] = start[-stride - 1];
      near.mean[block] = mean;
    }
  }
  choose_predictions(near, result);
  quantise_blocks(near, quantiser, result);
  for (int block = 0; block < blocks; ++block) {
    for (int y = 0; y < 4; ++y) std::memcpy(starts[block] + y * stride, &near.own[y][block], 4);
  }
}

}  // namespace whorl::vp8
