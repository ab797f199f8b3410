#include "patterns/rotation/lattice/coordinates.hpp"

#include <cmath>

#include "base/error.hpp"
#include "patterns/rotation/lattice/fixed_point.hpp"

namespace whorl::rotation {
namespace {

BlockPoint block_point(const FixedPosition& position) {
  const auto fraction = [](const BigInteger& value) {
    return std::ldexp(static_cast<double>((value - fixed(floor_of_fixed(value))) >> (fixed_bits - 52)), -52);
  };
  return {{block_of_fixed(position.column), block_of_fixed(position.row)},
          fraction(position.column),
          fraction(position.row)};
}

FixedPosition pixel_size(const Viewport& view) {
  const FixedPosition block = block_pixels(view, 1);
  return {fixed(fixed(1)) / block.column, fixed(fixed(1)) / block.row};
}

BlockRange cells_between(Method method, const FixedPosition& first, const FixedPosition& last) {
  const BigInteger half = fixed(1) / 2;
  const auto first_cell_from = [&](const FixedPosition& edge) {
    // Far more than any rounding here, so that a middle on the edge counts.
    const BigInteger slack = fixed(1) >> 128;
    return LatticePoint{-block_of_fixed((is_triangular(method) ? 0 : half) + slack - edge.column),
                        -block_of_fixed(half + slack - edge.row)};
  };
  return {first_cell_from(first), first_cell_from(last) - LatticePoint{1, 1}};
}

}  // namespace

BlockPoint locate(Method method, int iterations, const PatternPoint& point) {
  return locate(method, pivot(method, iterations), point);
}

BlockPoint locate(Method method, LatticePoint origin, const PatternPoint& point) {
  return block_point(fixed_position(method, origin, point));
}

BlockPoint middle_of(const Viewport& view) {
  return block_point(middle_position(view));
}

std::array<std::string, 2> coordinates_text(Method method, LatticePoint point, int decimals,
                                            LatticePoint halves) {
  const int half_columns = 2 * columns_per_unit(method);
  return {
      decimal_text(fixed(1) + fixed(BigInteger(point.column) * 2 + halves.column) / half_columns, decimals),
      decimal_text(
          fixed(1) + fixed_row_height(method) * (BigInteger(point.row) * 2 + halves.row) / half_columns,
          decimals)};
}

PatternPoint pattern_point(Method method, LatticePoint point) {
  const auto [x, y] = coordinates_text(method, point, 12);
  return {Decimal::parse(x).value(), Decimal::parse(y).value()};
}

BlockRange cells_between(Method method, LatticePoint origin, const PatternPoint& first,
                         const PatternPoint& last) {
  return cells_between(method, fixed_position(method, origin, first), fixed_position(method, origin, last));
}

BlockRange cells_in(const Viewport& view) {
  const FixedPosition middle = middle_position(view);
  const FixedPosition pixel = pixel_size(view);
  const BigInteger across = pixel.column * view.width / 2;
  const BigInteger down = pixel.row * view.height / 2;
  return cells_between(view.method, {middle.column - across, middle.row - down},
                       {middle.column + across, middle.row + down});
}

std::array<std::int64_t, 2> SampleAxis::at(std::int64_t half_pixels, int bits) const {
  // Outweighs the truncation of 2^24 steps, so that a sample on an edge always falls after it.
  constexpr Int128 tie_bias = Int128{1} << 25;
  constexpr Int128 far = Int128{1} << 62;
  const Int128 position = start + step * (half_pixels / 2) + step / 2 * (half_pixels % 2) + tie_bias;
  return {static_cast<std::int64_t>(std::clamp(position >> fraction_bits, -far, far)),
          static_cast<std::int64_t>(position >> (fraction_bits - bits) & ((Int128{1} << bits) - 1))};
}

std::array<SampleAxis, 2> sample_axes(const Viewport& view) {
  const auto axis = [&](const BigInteger& middle, const BigInteger& step, std::int64_t pixels) {
    const BigInteger widest = fixed(1) << 68;
    if (step >= fixed(1) << 60 || step * (pixels + 16) > widest) {
      fail(Fault::usage, "--tile-px {} is too small to tell cells apart; choose a larger one",
           view.tile_px.text());
    }
    const BigInteger unit = fixed(1) >> SampleAxis::fraction_bits;
    const BigInteger start = std::clamp(middle - step * pixels / 2, -2 * widest, 2 * widest) / unit;
    const auto size = static_cast<Int128>(abs(start));
    return SampleAxis{start < 0 ? -size : size, static_cast<Int128>(step / unit)};
  };
  const FixedPosition middle = middle_position(view);
  const FixedPosition pixel = pixel_size(view);
  return {axis(middle.column, pixel.column, view.width), axis(middle.row, pixel.row, view.height)};
}

}  // namespace whorl::rotation
