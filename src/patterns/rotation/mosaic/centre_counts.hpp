#pragma once

#include "patterns/rotation/lattice/block_grid.hpp"

namespace whorl::rotation {

/// How many 5-way copies are centred on each corner of a range of blocks, and of those around it.
class CentreCounts {
 public:
  /// `levels` is how far the blocks lie below the whole pattern.
  CentreCounts(int levels, const BlockRange& blocks)
      : range_{blocks.first - LatticePoint{reach, reach}, blocks.last + LatticePoint{reach + 1, reach + 1}},
        counts_(range_.columns() * range_.rows()) {
    if (levels == 0) {
      if (range_.first.column <= 0 && range_.first.row <= 0 && range_.last.column >= 0 &&
          range_.last.row >= 0)
        counts_[index_of({0, 0})] = 1;
      return;
    }
    // The middle of each edge gets the sum of the counts at its ends, which keep nothing.
    const CentreCounts above(levels - 1, blocks.coarser(2));
    for (std::int64_t row = range_.first.row; row <= range_.last.row; ++row) {
      for (std::int64_t column = range_.first.column + ((range_.first.column ^ row) & 1);
           column <= range_.last.column; column += 2) {
        const bool is_rising = ((column + row) & 2) == 0;
        if (row % 2 == 0 && is_rising) continue;
        const LatticePoint half = row % 2 == 0 ? LatticePoint{2, 0} : LatticePoint{1, is_rising ? -1 : 1};
        counts_[index_of({column, row})] = above.at({(column + half.column) / 2, (row + half.row) / 2}) +
                                           above.at({(column - half.column) / 2, (row - half.row) / 2});
      }
    }
  }

  [[nodiscard]] const float& at(LatticePoint corner) const { return counts_[index_of(corner)]; }
  /// From one count to that of the corner so far from it.
  [[nodiscard]] int distance(LatticePoint step) const {
    return static_cast<int>(step.row * range_.columns() + step.column);
  }

 private:
  /// No tile on a block is centred farther from it, and the ends of edges then lie in reach one level up.
  static constexpr int reach = 3;

  [[nodiscard]] std::size_t index_of(LatticePoint corner) const {
    return (corner.row - range_.first.row) * range_.columns() + corner.column - range_.first.column;
  }

  BlockRange range_;
  std::vector<float> counts_;
};

}  // namespace whorl::rotation
