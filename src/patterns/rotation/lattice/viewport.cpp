#include "patterns/rotation/lattice/viewport.hpp"

#include <cmath>

#include "patterns/rotation/lattice/fixed_point.hpp"

namespace whorl::rotation {
namespace {

Int128 to_64_64(const BigInteger& value) {
  return static_cast<Int128>(value >> (fixed_bits - 64));
}

/// `middle` is the image's middle in blocks.
Axis axis_of(const BigInteger& middle, std::int64_t pixels, const BigInteger& pixels_per_block) {
  const BigInteger one = fixed(1);
  const BigInteger blocks_per_pixel = fixed(one) / pixels_per_block;
  const BigInteger start = middle - blocks_per_pixel * pixels / 2;
  const BigInteger into_first = start - fixed(floor_of_fixed(start));
  return {block_of_fixed(start), to_64_64(into_first), to_64_64(into_first * pixels_per_block / one),
          to_64_64(blocks_per_pixel), to_64_64(pixels_per_block)};
}

/// Outweighs the truncation of 2^26 steps, so that exact ties all fall the same way.
constexpr Int128 tie_bias = Int128{1} << 30;

}  // namespace

std::int64_t Axis::edge(std::int64_t block) const {
  const Int128 position = (block - first_block) * pixels_per_block - pixels_into_first;
  return static_cast<std::int64_t>((position + tie_bias + (Int128{1} << 55)) >> 56);
}

std::int64_t Axis::block_at(std::int64_t pixel) const {
  return first_block +
         static_cast<std::int64_t>((blocks_into_first + pixel * blocks_per_pixel + tie_bias) >> 64);
}

std::int64_t Axis::middle_of(std::int64_t pixel, int steps) const {
  const Int128 position = blocks_into_first + pixel * blocks_per_pixel + blocks_per_pixel / 2;
  return static_cast<std::int64_t>(((position + tie_bias) * steps) >> 64);
}

double Axis::block_px() const {
  return std::ldexp(static_cast<double>(pixels_per_block), -64);
}

Axes axes_of(const Viewport& view, int side, int level) {
  const BigInteger scale = big_power(side, level);
  const FixedPosition middle = middle_position(view);
  const FixedPosition block = block_pixels(view, scale);
  return {axis_of(middle.column / scale, view.width, block.column),
          axis_of(middle.row / scale, view.height, block.row)};
}

}  // namespace whorl::rotation
