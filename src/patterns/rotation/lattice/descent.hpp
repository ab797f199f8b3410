#pragma once

#include <bit>
#include <optional>

#include "patterns/rotation/lattice/block_grid.hpp"
#include "patterns/rotation/lattice/index_tree.hpp"

namespace whorl::rotation {

/// The copies of one level that reach a block.
struct CopiesOver {
  std::size_t layout = empty_layout;
  PlaceCounts counts{};
  /// The places of the topmost ones, with room for one word more.
  static constexpr int most_followed = 64;
  std::array<std::uint8_t, most_followed + 8> first{};
  int followed = 0;
};

/// The way down from a 5-way root to a block. Neighbours share all but its last levels, so only those are
/// walked again.
class Descent {
 public:
  Descent(const IndexTree& tree, int iterations) : tree_(tree), levels_(iterations + 1) {}

  const CopiesOver& go_to(LatticePoint block) {
    const int top = static_cast<int>(levels_.size()) - 1;
    const auto moved =
        last_ ? static_cast<std::uint64_t>((block.column ^ last_->column) | (block.row ^ last_->row))
              : UINT64_MAX;
    if (moved >> top != 0) {
      const LatticePoint root{block.column >> top, block.row >> top};
      levels_.back() = {layouts_in(tree_.rules(), top, top, {root, root}).front(), {1}, {}, 1};
    }
    for (int level = std::min(static_cast<int>(std::bit_width(moved)), top) - 1; level >= 0; --level) {
      const CopiesOver& above = levels_[level + 1];
      CopiesOver& own = levels_[level];
      const std::size_t entry = above.layout * 4 + (block.row >> level & 1) * 2 + (block.column >> level & 1);
      own.layout = tree_.rules().parts()[entry];
      own.counts = tree_.in_part(entry, above.counts);
      int followed = 0;
      for (int at = 0; at < above.followed && followed < CopiesOver::most_followed; ++at)
        tree_.spell(entry, above.first[at],
                    [&](int letter, int /*copy*/) { own.first[followed++] = letter; });
      own.followed = followed;
    }
    last_ = block;
    return levels_.front();
  }

 private:
  const IndexTree& tree_;
  std::vector<CopiesOver> levels_;
  std::optional<LatticePoint> last_;
};

}  // namespace whorl::rotation
