#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <vector>

#include "patterns/rotation/lattice/index_tree.hpp"

namespace whorl::rotation {

/// A number for each tile of a facet. It is padded to whole vectors, and floats count exactly as far as
/// matters.
using PerTile = std::array<float, 12>;
static_assert(max_places <= PerTile().size());

/// So many duplicates make an alpha of 1/65535 opaque.
constexpr float most_duplicates = 1 << 19;

/// The way down from a root to a block. Neighbours share all but its last levels, so only those are walked
/// again.
class Descent {
 public:
  Descent(const BlockRules& rules, const std::vector<std::uint32_t>& words, int iterations)
      : rules_(rules),
        words_(words),
        entries_(iterations),
        layouts_(iterations + 1),
        counts_(iterations + 1) {
    counts_.back()[0] = 1;
  }

  void go_to(LatticePoint block, LayoutId root) {
    const auto levels = static_cast<int>(entries_.size());
    const auto moved = static_cast<std::uint64_t>((block.column ^ last_.column) | (block.row ^ last_.row));
    const int changed = is_new_ ? levels : std::min(static_cast<int>(std::bit_width(moved)), levels);
    layouts_.back() = root;
    for (int level = changed - 1; level >= 0; --level) {
      entries_[level] = static_cast<int>(layouts_[level + 1] * 4 + (block.row >> level & 1) * 2 +
                                         (block.column >> level & 1));
      layouts_[level] = rules_.parts()[entries_[level]];
      counts_[level] = {};
      for (int place = 0; place < max_places; ++place) {
        const float above = counts_[level + 1][place];
        for (std::uint32_t word = words_[entries_[level] * max_places + place]; word != 0; word >>= 4)
          counts_[level][(word & 15) - 1] += above;
      }
    }
    last_ = block;
    is_new_ = false;
  }

  /// The entries of the parts table, from level 0 up.
  [[nodiscard]] std::span<const int> entries() const { return entries_; }
  [[nodiscard]] std::size_t layout() const { return layouts_.front(); }
  /// How often one of that layout's places repeats.
  [[nodiscard]] float duplicates(int place) const { return counts_.front()[place]; }

 private:
  const BlockRules& rules_;
  const std::vector<std::uint32_t>& words_;
  std::vector<int> entries_;
  std::vector<std::size_t> layouts_;
  std::vector<PerTile> counts_;
  LatticePoint last_;
  bool is_new_ = true;
};

}  // namespace whorl::rotation
