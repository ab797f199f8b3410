#include "patterns/wang/tiling.hpp"

namespace whorl::wang {
namespace {

/// A ring of colours in which every pair follows each other once, found as an Euler circuit. With
/// `alternates`, the pairs at even places are those of equal parity; that needs an even count of colours.
std::vector<int> ring_of_pairs(int colours, bool alternates) {
  std::vector<bool> is_used(colours * colours);
  std::vector<int> ring;
  std::vector<int> path = {0};
  while (!path.empty()) {
    const int from = path.back();
    const bool wants_equal = path.size() % 2 == 1;
    int to = 0;
    while (to < colours &&
           (is_used[from * colours + to] || (alternates && ((from + to) % 2 == 0) != wants_equal)))
      ++to;
    if (to < colours) {
      is_used[from * colours + to] = true;
      path.push_back(to);
    } else {
      ring.insert(ring.begin(), from);
      path.pop_back();
    }
  }
  ring.pop_back();
  return ring;
}

}  // namespace

std::vector<int> tile_packing(const CompleteSet& set) {
  const int side = set.colours * set.colours;
  const bool is_even = set.colours % 2 == 0;
  const std::vector<int> ring = ring_of_pairs(set.colours, is_even);
  const auto along = [&](int place) { return ring[place % side]; };
  // Corner colours form a de Bruijn torus. For odd counts, each column is the ring shifted one place further
  // than the last was. For even ones the shifts would not close, so a ring across and a ring down take the
  // black and the white squares of a chessboard; a tile's diagonals then tell where it is.
  const auto corner = [&](int x, int y) {
    return is_even ? along((x + y) % 2 == 0 ? x : y) : along(y + x * (x - 1) / 2);
  };
  std::vector<int> packing;
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      packing.push_back(set.index_of(
          set.kind == TileKind::wang
              ? TileColours{along(y), along(x + 1), along(y + 1), along(x)}
              : TileColours{corner(x + 1, y), corner(x + 1, y + 1), corner(x, y + 1), corner(x, y)}));
    }
  }
  return packing;
}

}  // namespace whorl::wang
