#include "patterns/rotation/paint/stack_tables.hpp"

#include <array>

#include "patterns/rotation/paint/kernel_types.hpp"

namespace whorl::rotation {
namespace {

/// The copies on each lattice point of a rhombus, so many levels below a single copy on one of its corners.
std::vector<std::vector<int>> counts_below(int corner_i, int corner_j, int levels) {
  std::vector counts(2, std::vector<int>(2));
  counts[corner_i][corner_j] = 1;
  for (int side = 2; side <= 1 << levels; side *= 2) {
    std::vector finer(side + 1, std::vector<int>(side + 1));
    for (int i = 0; i <= side; ++i) {
      for (int j = 0; j <= side; ++j) {
        // Every new point is the middle of an edge, and the old points keep nothing.
        if (i % 2 + j % 2 > 0) finer[i][j] = counts[i / 2][(j + 1) / 2] + counts[(i + 1) / 2][j / 2];
      }
    }
    counts = std::move(finer);
  }
  return counts;
}

void append_matrices(Bytes& table, int levels) {
  const int side = 1 << levels;
  const std::array below = {counts_below(0, 0, levels), counts_below(1, 1, levels),
                            counts_below(1, 0, levels), counts_below(0, 1, levels)};
  for (int index = 0; index < 2 * side * side; ++index) {
    const int i = index % side;
    const int j = index / side % side;
    const int upper = index / side / side;
    for (const int corner : {i + j + upper >= side ? 1 : 0, 2, 3}) {
      for (const int count :
           {below[corner][i + upper][j + upper], below[corner][i + 1][j], below[corner][i][j + 1]})
        table.push_back(count);
    }
  }
}

}  // namespace

Bytes triangle_table(int iterations) {
  Bytes table;
  append_matrices(table, kernel::TRIANGLE_LEVELS);
  append_matrices(table, iterations % kernel::TRIANGLE_LEVELS);
  return table;
}

}  // namespace whorl::rotation
