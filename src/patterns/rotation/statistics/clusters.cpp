#include "patterns/rotation/statistics/structure.hpp"

namespace whorl::rotation {

Clusters find_clusters(const CellTable& cells, std::int64_t depth) {
  Clusters found{depth};
  const std::int64_t columns = cells.columns;
  // The box of the covered cells, which a disc or a pattern fills only in part.
  BlockRange covered{{columns, cells.rows}, {-1, -1}};
  const auto widen = [](BlockRange& box, LatticePoint cell) {
    box = {{std::min(box.first.column, cell.column), std::min(box.first.row, cell.row)},
           {std::max(box.last.column, cell.column), std::max(box.last.row, cell.row)}};
  };
  Bytes is_open(cells.depths.size());
  for (std::int64_t row = 0, at = 0; row < cells.rows; ++row) {
    for (std::int64_t column = 0; column < columns; ++column, ++at) {
      if (cells.depths[at] >= 0) widen(covered, {column, row});
      is_open[at] = cells.depths[at] >= depth ? 1 : 0;
    }
  }
  std::map<std::uint64_t, std::uint64_t, std::greater<>> sizes;
  std::vector<LatticePoint> waiting;
  const auto visit = [&](LatticePoint cell) {
    if (covered.holds(cell) && std::exchange(is_open[cell.row * columns + cell.column], 0) != 0)
      waiting.push_back(cell);
  };
  for (std::int64_t start = 0; start < std::ssize(is_open); ++start) {
    if (is_open[start] == 0) continue;
    visit({start % columns, start / columns});
    BlockRange box{waiting.back(), waiting.back()};
    std::uint64_t size = 0;
    for (; !waiting.empty(); ++size) {
      const LatticePoint cell = waiting.back();
      waiting.pop_back();
      widen(box, cell);
      const bool points_up = cells.starts_pointing_up == ((cell.column + cell.row) % 2 == 0);
      if (!cells.has_triangles || points_up) visit(cell + LatticePoint{0, 1});
      if (!cells.has_triangles || !points_up) visit(cell - LatticePoint{0, 1});
      visit(cell + LatticePoint{1, 0});
      visit(cell - LatticePoint{1, 0});
    }
    ++sizes[size];
    found.crosses_across |= box.columns() == covered.columns();
    found.crosses_down |= box.rows() == covered.rows();
  }
  for (const auto& [size, count] : sizes) found.sizes.push_back({size, count});
  return found;
}

}  // namespace whorl::rotation
