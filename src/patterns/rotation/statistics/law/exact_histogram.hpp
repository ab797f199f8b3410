#pragma once

#include "base/context.hpp"
#include "patterns/rotation/statistics/law/histogram.hpp"

namespace whorl::rotation {

/// Its result alone has tens of millions of bars.
constexpr int max_exact_five_way_iterations = 26;

/// The exact histogram of a whole 5-way pattern, by meeting in the middle.
///
/// The idea. Every tile over a cell is a hexagon centred on one of the cell's three corners, so the cell is
/// described by a triple (a, b, c): the counts of tiles on those corners, in rising order. It has a + b + c
/// layers. One more iteration turns each cell into four, whose triples are sums of a, b and c. As that step
/// is linear, the layers after the last iterations are a linear form x*a + y*b + z*c of a triple from the
/// first ones. So triples are evolved forwards and forms backwards, equal ones are merged, and each pair of a
/// triple and a form is counted once, with the product of their counts. That is far fewer pairs than cells.
///
/// The invariant. After k steps the counts of the triples sum to 6 * 4^k and those of the forms to 4^k, so
/// all pairs together count each of the pattern's 6 * 4^N cells once.
///
/// A worked case. The first hexagon is six cells of (0, 0, 1). One iteration makes of each two cells of (0,
/// 0, 1) and two of (0, 1, 1), so 12 cells have one layer and 12 have two. Backwards, the form (1, 1, 1)
/// becomes (2, 1, 1), (1, 2, 1), (1, 1, 2) and (2, 2, 2). On (0, 0, 1) these give 1, 1, 2 and 2 layers.
class FiveWayHistogram {
 public:
  FiveWayHistogram(const Context& context, int iterations);

  /// The work comes in steps of about equal size.
  [[nodiscard]] std::int64_t steps() const;
  [[nodiscard]] double pairs() const;

  /// The cells that the given steps add to each depth. `progress` goes from 0 to `pairs()`.
  [[nodiscard]] std::vector<std::uint64_t> count(const std::vector<std::int64_t>& steps,
                                                 Progress& progress) const;

  template <typename Number, typename Many>
  struct TripleOf {
    Number a, b, c;
    Many count;
  };
  using Triple = TripleOf<std::uint32_t, std::uint64_t>;

 private:
  int iterations_;
  std::vector<Triple> triples_;
  std::vector<Triple> forms_;
  /// For the triples with a = 0, which come first. To them, forms that differ only in x are the same.
  std::vector<Triple> flat_forms_;
};

/// Exact counts of the depths at both ends of a whole 5-way pattern of any size, as far inwards as is quick.
/// Layers never fall and at most double, so most triples can be dropped early.
struct Tails {
  /// They hold all depths under the first of these, and all from the second on.
  std::uint64_t shallow_end = 0;
  std::uint64_t deep_start = 0;
  DepthTally depths;
};
Tails five_way_tails(const Context& context, int iterations);

Histogram histogram_of(const std::vector<std::uint64_t>& cells_by_depth);

}  // namespace whorl::rotation
