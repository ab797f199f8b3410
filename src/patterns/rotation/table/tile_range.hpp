#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "job/option_values.hpp"
#include "patterns/rotation/lattice/method.hpp"

namespace whorl::rotation {

/// A tile's index, which can need 156 bits.
struct TileIndex {
  /// The lowest first.
  std::array<std::uint64_t, 3> words{};

  [[nodiscard]] TileIndex plus(std::uint64_t count) const;
  [[nodiscard]] bool fits_64_bits() const { return words[1] == 0 && words[2] == 0; }
  /// The lowest `count` digits, lowest first.
  [[nodiscard]] std::vector<std::uint8_t> digits(int base, int count) const;
  [[nodiscard]] std::string text() const;
};

/// No disk holds a longer table.
constexpr std::int64_t max_tile_count = std::int64_t{1} << 44;

/// Consecutive tiles of one pattern.
struct TileRange {
  Method method = Method::three_way;
  int iterations = 0;
  TileIndex first;
  std::int64_t count = 0;

  /// At most `most` tiles, after the first `skip`.
  [[nodiscard]] TileRange part(std::int64_t skip, std::int64_t most) const;
  /// The options of `whorl tiles` that ask for it.
  [[nodiscard]] Settings settings() const;
};

/// "A:B" for A <= index < B, where either may be left out. No text is the whole pattern.
TileRange parse_tile_range(Method method, int iterations, const std::optional<std::string>& text);

}  // namespace whorl::rotation
