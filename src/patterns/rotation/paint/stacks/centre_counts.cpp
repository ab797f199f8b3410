#include "patterns/rotation/paint/stacks/centre_counts.hpp"

#include <array>

namespace whorl::rotation {

CentreCounts::CentreCounts(int levels, const BlockRange& blocks, const Repeat* repeat)
    : range_{blocks.first - LatticePoint{reach, reach}, blocks.last + LatticePoint{reach + 1, reach + 1}},
      counts_(range_.columns() * range_.rows()) {
  for (std::int64_t at = 0; repeat != nullptr && at < std::ssize(counts_); ++at)
    counts_[at] = static_cast<float>(
        repeat->count_at(range_.first + LatticePoint{at % range_.columns(), at / range_.columns()}));
  if (repeat != nullptr) return;
  if (levels == 0) {
    if (range_.first.column <= 0 && range_.first.row <= 0 && range_.last.column >= 0 && range_.last.row >= 0)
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

Bytes triangle_matrices(int levels) {
  using Corner = std::array<std::int64_t, 2>;
  const std::int64_t side = std::int64_t{1} << levels;
  const CentreCounts counts(levels, {{-3 * side, -side}, {3 * side, side}});
  Bytes table;
  for (std::int64_t index = 0; index < 2 * side * side; ++index) {
    const std::int64_t i = index % side;
    const std::int64_t j = index / side % side;
    const std::int64_t upper = index / side / side;
    const std::int64_t far = i + j + upper >= side ? side : 0;
    for (const auto [from_i, from_j] : {Corner{far, far}, {side, 0}, {0, side}}) {
      for (const auto [to_i, to_j] : {Corner{i + upper, j + upper}, {i + 1, j}, {i, j + 1}})
        table.push_back(
            static_cast<std::uint8_t>(counts.at({2 * (to_i - from_i) + to_j - from_j, to_j - from_j})));
    }
  }
  return table;
}

}  // namespace whorl::rotation
