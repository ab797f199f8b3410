#pragma once

#include "analysis/histogram.hpp"
#include "base/progress.hpp"

namespace whorl {

/// Its result alone has tens of millions of bars.
constexpr int max_exact_five_way_iterations = 26;

/// The exact histogram of a whole 5-way pattern, by meeting in the middle.
///
/// A cell is the triple of the tile counts on its corners, and an iteration turns a triple into four, each
/// linear in it. So a cell's layers are a linear form, for the last iterations, of a triple from the first
/// ones. Equal triples and equal forms are merged, and every pair of the rest is counted.
class FiveWayHistogram {
 public:
  explicit FiveWayHistogram(int iterations);

  /// The work comes in steps of about equal size.
  [[nodiscard]] std::int64_t steps() const;
  [[nodiscard]] double pairs() const;

  /// The cells that the given steps add to each depth. `progress` goes from 0 to `pairs()`.
  [[nodiscard]] std::vector<std::uint64_t> count(const std::vector<std::int64_t>& steps, int threads,
                                                 Progress& progress) const;

  struct Triple {
    std::uint32_t a, b, c;
    std::uint64_t count;
  };

 private:
  int iterations_;
  std::vector<Triple> triples_;
  std::vector<Triple> forms_;
};

Histogram histogram_of(const std::vector<std::uint64_t>& cells_by_depth);

}  // namespace whorl
