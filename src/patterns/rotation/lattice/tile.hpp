#pragma once

#include <string>
#include <vector>

#include "patterns/rotation/lattice/method.hpp"

namespace whorl::rotation {

/// One tile of a pattern.
struct Tile {
  /// The digits of its index, the last iteration's first. Comparing them compares indices.
  std::vector<std::uint8_t> digits;
  /// From the prototile's centre.
  Placement placement;

  /// The iteration that added it.
  [[nodiscard]] int iteration() const;
};

Tile tile_with_digits(Method method, std::vector<std::uint8_t> digits);

/// Errors name `option`.
Tile parse_tile(Method method, int iterations, const std::string& index, std::string_view option);

std::string index_text(Method method, const Tile& tile);
std::string tile_count_text(Method method, int iterations);

}  // namespace whorl::rotation
