#pragma once

#include <array>

#include "base/bytes.hpp"

namespace whorl::vp8 {

/// Twice the number of a node, and the bit that is decided there. The first nodes are those of the
/// coefficients' trees, whose odds each frame states. The others have fixed ones.
using Decision = std::uint16_t;

constexpr int tree_nodes = 1056;

/// For each of those nodes: the probability of a 0, in 256ths.
using Odds = std::array<std::uint8_t, tree_nodes>;

constexpr Decision decided(bool bit, int odds = 128) {
  return 2 * (tree_nodes + odds) + (bit ? 1 : 0);
}

/// Appends the arithmetic code of the decisions (RFC 6386, §7).
void append_code(std::span<const Decision> decisions, const Odds& odds, Bytes& file);

}  // namespace whorl::vp8
