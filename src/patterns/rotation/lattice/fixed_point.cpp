#include "patterns/rotation/lattice/fixed_point.hpp"

namespace whorl::rotation {

BigInteger fixed(const BigInteger& whole) {
  return whole < 0 ? -(-whole << fixed_bits) : whole << fixed_bits;
}

BigInteger fixed(const Decimal& number) {
  const BigInteger digits = fixed(parse_big_integer("0" + number.digits()).value());
  const BigInteger scale = big_power(10, static_cast<unsigned>(std::abs(number.exponent())));
  const BigInteger size = number.exponent() >= 0 ? digits * scale : digits / scale;
  return number.is_negative() ? -size : size;
}

BigInteger floor_of_fixed(const BigInteger& value) {
  return value < 0 ? -((-value - 1) >> fixed_bits) - 1 : value >> fixed_bits;
}

std::int64_t block_of_fixed(const BigInteger& value) {
  const BigInteger far = BigInteger(1) << 62;
  return static_cast<std::int64_t>(std::clamp(floor_of_fixed(value), -far, far));
}

const BigInteger& fixed_row_height(Method method) {
  static const BigInteger one = fixed(1);
  static const BigInteger sqrt3 = sqrt(fixed(fixed(3)));
  return is_triangular(method) ? sqrt3 : one;
}

FixedPosition fixed_position(Method method, LatticePoint origin, const PatternPoint& point) {
  const int columns = columns_per_unit(method);
  return {(fixed(point.x) - fixed(1)) * columns - fixed(origin.column),
          fixed((fixed(point.y) - fixed(1)) * columns) / fixed_row_height(method) - fixed(origin.row)};
}

FixedPosition block_pixels(const Viewport& view, const BigInteger& blocks) {
  FixedPosition pixels;
  if (const auto& snap = view.snap) {
    const BigInteger span = big_power(side_of(view.method), snap->level + snap->shrinks);
    pixels = {fixed(snap->pane.width) * view.zoom * blocks / span,
              fixed(snap->pane.height) * view.zoom * blocks / span};
  } else if (const auto& repeat = view.repeat) {
    pixels = {fixed(repeat->size.width) * blocks / repeat->blocks.column,
              fixed(repeat->size.height) * blocks / repeat->blocks.row};
  } else {
    pixels.column = fixed(view.tile_px) * view.zoom * blocks / (2 * columns_per_unit(view.method));
    pixels.row = pixels.column * fixed_row_height(view.method) / fixed(1);
  }
  return {pixels.column * fixed(Decimal::near(view.squeeze.x, 15)) / fixed(1),
          pixels.row * fixed(Decimal::near(view.squeeze.y, 15)) / fixed(1)};
}

FixedPosition middle_position(const Viewport& view) {
  if (const auto& snap = view.snap) {
    const int side = side_of(view.method);
    const auto middle = [&](std::int64_t corner, std::int64_t pixels, std::int64_t pane) -> BigInteger {
      return fixed(corner) * big_power(side, snap->level) +
             fixed(pixels) * big_power(side, snap->level + snap->shrinks) / (2 * pane);
    };
    return {middle(snap->corner.column, snap->size.width, snap->pane.width),
            middle(snap->corner.row, snap->size.height, snap->pane.height)};
  }
  if (const auto& repeat = view.repeat)
    return {fixed(repeat->corner.column) + fixed(repeat->blocks.column) / 2,
            fixed(repeat->corner.row) + fixed(repeat->blocks.row) / 2};
  return view.centre ? fixed_position(view.method, view.origin(), *view.centre) : FixedPosition{};
}

std::string decimal_text(const BigInteger& value, int decimals) {
  const BigInteger units = floor_of_fixed(value * big_power(10, decimals) + fixed(1) / 2);
  std::string digits = abs(units).str();
  digits.insert(0, std::max<std::ptrdiff_t>(decimals + 1 - std::ssize(digits), 0), '0');
  digits.insert(digits.size() - decimals, ".");
  return (units < 0 ? "-" : "") + digits;
}

}  // namespace whorl::rotation
