#pragma once

#include "base/context.hpp"
#include "patterns/rotation/statistics/cell_graph.hpp"
#include "whorl/analysis.hpp"

namespace whorl::rotation {

/// Finds what the cells of any windows show. Any thread may use it.
class CellLister {
 public:
  /// The tree is for Mask::shape, and must outlive it.
  CellLister(Context context, const IndexTree& tree, int iterations);

  /// The table has the window's size. Cells with no tile are left as they are.
  void fill(const BlockRange& window, CellTable& table) const;

 private:
  struct Cell {
    unsigned covering = 0;
    int piece = -1;
    int rotation = -1;
  };

  /// The block has `size` cells along a side.
  static bool reaches(const BlockRange& window, LatticePoint corner, std::int64_t size) {
    return corner.column <= window.last.column && corner.column + size > window.first.column &&
           corner.row <= window.last.row && corner.row + size > window.first.row;
  }
  void list(const BlockRange& window, CellTable& table, LayoutId layout, LatticePoint corner,
            std::int64_t size, const PlaceCounts& counts) const;

  Context context_;
  const IndexTree& tree_;
  int iterations_;
  /// By layout.
  std::vector<Cell> cells_;
};

/// Cells outside a region count as uncovered.
CellTable list_cells(const Context& context, const IndexTree& tree, int iterations, const BlockRange& window,
                     bool names_tiles, const CellRegion* region = nullptr);

}  // namespace whorl::rotation
