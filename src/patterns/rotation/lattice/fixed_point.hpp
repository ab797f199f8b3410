#pragma once

#include "base/big_integer.hpp"
#include "patterns/rotation/lattice/viewport.hpp"

namespace whorl::rotation {

/// Exact work is done in big integers with this many bits after the point: far more than any result keeps,
/// even for the smallest tile and the farthest centre.
constexpr unsigned fixed_bits = 320;

BigInteger fixed(const BigInteger& whole);
BigInteger fixed(const Decimal& number);

/// The whole part, rounded down.
BigInteger floor_of_fixed(const BigInteger& value);

/// The same, but no larger in size than 2^62. No pattern reaches that far, so all beyond is equally empty.
std::int64_t block_of_fixed(const BigInteger& value);

/// A row's height in columns.
const BigInteger& fixed_row_height(Method method);

/// In columns and rows.
struct FixedPosition {
  BigInteger column;
  BigInteger row;
};

/// From `origin`, which is relative to the prototile's centre.
FixedPosition fixed_position(Method method, LatticePoint origin, const PatternPoint& point);

/// The pixels that so many columns take, and so many rows.
FixedPosition block_pixels(const Viewport& view, const BigInteger& blocks);

/// From the view's origin.
FixedPosition middle_position(const Viewport& view);

/// Rounded to so many places.
std::string decimal_text(const BigInteger& value, int decimals);

}  // namespace whorl::rotation
