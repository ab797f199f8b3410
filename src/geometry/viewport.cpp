#include "geometry/viewport.hpp"

#include <cmath>

#include "base/big_integer.hpp"

namespace whorl {
namespace {

// Intermediate values are big integers with this many bits after the point: far more than the 64 that an
// axis keeps, even for the smallest tile and the farthest centre.
constexpr unsigned point = 320;

BigInteger fixed(const BigInteger& whole) {
  return whole * (BigInteger(1) << point);
}

BigInteger fixed(const Decimal& number) {
  const BigInteger digits = fixed(parse_big_integer("0" + number.digits()).value());
  const BigInteger scale = big_power(10, static_cast<unsigned>(std::abs(number.exponent())));
  const BigInteger size = number.exponent() >= 0 ? digits * scale : digits / scale;
  return number.is_negative() ? -size : size;
}

Int128 to_64_64(const BigInteger& value) {
  return static_cast<Int128>(value >> (point - 64));
}

/// `middle` is the image's middle in blocks.
Axis axis_of(const BigInteger& middle, std::int64_t pixels, const BigInteger& pixels_per_block) {
  const BigInteger one = fixed(1);
  const BigInteger blocks_per_pixel = fixed(one) / pixels_per_block;
  const BigInteger start = middle - blocks_per_pixel * pixels / 2;
  BigInteger first = start / one;
  if (first * one > start) --first;
  const BigInteger into_first = start - first * one;
  // No pattern reaches this far, so a window beyond is as empty as one here.
  const BigInteger far = BigInteger(1) << 62;
  return {static_cast<std::int64_t>(std::clamp(first, -far, far)), to_64_64(into_first),
          to_64_64(into_first * pixels_per_block / one), to_64_64(blocks_per_pixel),
          to_64_64(pixels_per_block)};
}

/// Outweighs the truncation of 2^24 steps, so that exact ties all fall the same way.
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
  const BigInteger one = fixed(1);
  const BigInteger scale = big_power(side, level);
  static const BigInteger sqrt3 = sqrt(fixed(fixed(3)));
  const BigInteger row_height = is_triangular(view.method) ? sqrt3 : one;
  const int columns = columns_per_unit(view.method);

  BigInteger column;
  BigInteger row;
  if (view.centre) {
    const LatticePoint origin = pivot(view.method, view.iterations);
    column = (fixed(view.centre->x) - one) * columns - fixed(origin.column);
    row = fixed((fixed(view.centre->y) - one) * columns) / row_height - fixed(origin.row);
  }
  const BigInteger column_px = fixed(view.tile_px) * view.zoom * scale / (2 * columns);
  return {axis_of(column / scale, view.width, column_px),
          axis_of(row / scale, view.height, column_px * row_height / one)};
}

}  // namespace whorl
