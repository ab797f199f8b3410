#pragma once

#include <vector>

#include "patterns/rotation/lattice/block_rules.hpp"

namespace whorl::rotation {

/// The blocks from `first` to `last`, both included.
struct BlockRange {
  LatticePoint first;
  LatticePoint last;

  [[nodiscard]] std::int64_t columns() const { return last.column - first.column + 1; }
  [[nodiscard]] std::int64_t rows() const { return last.row - first.row + 1; }
  [[nodiscard]] bool holds(LatticePoint block) const {
    return block.column >= first.column && block.column <= last.column && block.row >= first.row &&
           block.row <= last.row;
  }
  /// The blocks, `factor` times as large, that hold these.
  [[nodiscard]] BlockRange coarser(std::int64_t factor) const;
};

/// The layouts of a range of blocks, row by row: the index subtrees that reach a region.
std::vector<LayoutId> layouts_in(const BlockRules& rules, int iterations, int level, const BlockRange& range);

/// Whether tiles leave no gap in the range.
bool is_covered(const BlockRules& rules, int iterations, int level, const BlockRange& range);

}  // namespace whorl::rotation
