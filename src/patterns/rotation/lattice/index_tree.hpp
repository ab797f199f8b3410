#pragma once

#include "patterns/rotation/lattice/block_rules.hpp"

namespace whorl::rotation {

/// A number for each place of a layout.
using PlaceCounts = std::array<std::uint64_t, max_places>;

/// The block rules, with what it takes to count and name every tile of a stack.
///
/// In each part of a block, each placement of its layout is a word, whose letters are the smaller copies that
/// it consists of, top first.
class IndexTree {
 public:
  /// The rules keep Layers::all, and must outlive the tree.
  explicit IndexTree(const BlockRules& rules);

  [[nodiscard]] const BlockRules& rules() const { return rules_; }

  /// `max_places` words for each entry of the parts table. From its low end, a word has a byte for each
  /// letter: its place in the part's layout plus one, and above that the number of its copy.
  [[nodiscard]] const std::vector<std::uint64_t>& words() const { return words_; }

  /// Calls `visit(place, copy)` for each letter.
  template <typename Visit>
  void spell(std::size_t entry, std::size_t place, const Visit& visit) const {
    for (std::uint64_t word = words_[entry * max_places + place]; word != 0; word >>= 8) {
      visit(static_cast<int>(word & 15) - 1, static_cast<int>(word >> 4 & 15));
    }
  }

  /// From how often each placement occurs in a block to how often each does in one of its parts.
  [[nodiscard]] PlaceCounts in_part(std::size_t entry, const PlaceCounts& counts) const;

  /// A bit for each place whose tile covers the facet.
  [[nodiscard]] unsigned covering(LayoutId layout, int facet) const { return covering_[layout][facet]; }

 private:
  const BlockRules& rules_;
  std::vector<std::uint64_t> words_;
  std::vector<std::vector<unsigned>> covering_;
};

}  // namespace whorl::rotation
