#pragma once

#include <array>

#include "base/decimal.hpp"
#include "patterns/rotation/lattice/block_grid.hpp"

namespace whorl::rotation {

/// The cells whose middles lie in a disc or a polygon. Blocks are counted from `origin`.
class CellRegion {
 public:
  /// "X,Y,R". A middle on its rim is inside.
  static CellRegion disc(Method method, LatticePoint origin, const std::string& text);
  /// "X,Y,X,Y,...", by the even-odd rule.
  static CellRegion polygon(Method method, LatticePoint origin, const std::string& text);

  enum class Cover { none, part, all };
  /// A single cell is never covered in part.
  [[nodiscard]] Cover cover_of(const BlockRange& cells) const;
  [[nodiscard]] bool holds(LatticePoint cell) const { return cover_of({cell, cell}) == Cover::all; }
  [[nodiscard]] const BlockRange& bounds() const { return bounds_; }

  /// A rim of very many cells is followed only down to blocks that are so wide. Each of those counts as its
  /// middle cell does.
  [[nodiscard]] std::int64_t grain() const { return grain_; }
  /// The cells in those blocks, at most.
  [[nodiscard]] double doubtful_cells() const { return grain_ == 1 ? 0 : rim_ * static_cast<double>(grain_); }

 private:
  /// In columns and rows, from the middle of the first cell of the bounds.
  using Point = std::array<long double, 2>;

  CellRegion(Method method, LatticePoint origin, const std::vector<PatternPoint>& corners,
             const Decimal& radius);

  long double squared_row_height_;
  BlockRange bounds_;
  std::vector<Point> corners_;
  long double radius_ = 0;
  double rim_ = 0;
  std::int64_t grain_ = 1;
};

}  // namespace whorl::rotation
