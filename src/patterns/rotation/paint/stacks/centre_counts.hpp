#pragma once

#include "base/bytes.hpp"
#include "patterns/rotation/lattice/repeat.hpp"

namespace whorl::rotation {

/// How many 5-way copies are centred on each corner of a range of blocks, and of those around it.
class CentreCounts {
 public:
  /// `levels` is how far the blocks lie below the whole pattern. A repeat has counts of its own.
  CentreCounts(int levels, const BlockRange& blocks, const Repeat* repeat = nullptr);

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

/// For each triangle of a rhombus so many levels down, in the order of triangles.cl: a 3 x 3 matrix that
/// leads from the counts on the corners of the triangle above to those on its own.
Bytes triangle_matrices(int levels);

}  // namespace whorl::rotation
