#pragma once

#include <array>

#include "image/pixel_source.hpp"

namespace whorl::vp8 {

/// A macroblock has 16 blocks of luma, then 4 of each chroma, each kind row by row.
constexpr int luma_blocks = 16;
constexpr int blocks = 24;
/// One more holds the means of those of luma.
constexpr int block_of_means = 24;

enum class Prediction { mean, from_above, from_left, from_both };

/// 16 x 16 pixels, as the file holds them.
struct Macroblock {
  Prediction luma{};
  Prediction chroma{};
  /// By the place in the zigzag, and then by block, so that all blocks are worked on in one vector.
  std::array<std::array<int, 32>, 16> levels{};
  /// The place after each block's last level that is not 0.
  std::array<int, 32> ends{};
};

/// A picture as luma and chroma.
class Planes {
 public:
  void load(PixelView rgb, PixelSize size);
  [[nodiscard]] PixelSize macroblocks() const { return macroblocks_; }

  /// Takes them row by row. It leaves in the planes what a decoder will see, as the next are predicted from
  /// that.
  void quantise(std::int64_t column, std::int64_t row, int quantiser, Macroblock& result);

 private:
  [[nodiscard]] std::uint8_t* row_of(int plane, std::int64_t y);

  PixelSize macroblocks_;
  std::int64_t stride_ = 0;
  /// The three planes one below the other, each with a border above and to its left.
  Bytes samples_;
};

}  // namespace whorl::vp8
