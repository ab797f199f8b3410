#pragma once

#include <optional>

#include "patterns/rotation/lattice/method.hpp"
#include "patterns/rotation/statistics/histogram.hpp"

namespace whorl::rotation {

/// What `whorl stats` reports: of the cells of a pattern or a window, or of the pixels of a store.
struct Statistics {
  struct Pattern {
    Method method = Method::three_way;
    int iterations = 0;
    bool is_window = false;
    /// The cells that show each piece in each rotation.
    std::vector<std::vector<Uint128>> visible;
    /// If they were asked for.
    std::optional<std::vector<PeriodCount>> periods{};

    [[nodiscard]] std::vector<Uint128> by_piece() const;
    [[nodiscard]] std::vector<Uint128> by_rotation() const;
  };

  /// Nothing for a store.
  std::optional<Pattern> pattern;
  /// A store's pixels that no tile covers.
  Uint128 uncovered = 0;
  DepthSummary depth;
  Histogram histogram;

  [[nodiscard]] const char* unit() const { return pattern ? "cells" : "pixels"; }
  /// Of a pattern's covered cells, in square pattern units.
  [[nodiscard]] double area() const;
};

Census census_of(Statistics statistics);

/// One pattern after each of several iterations. No histogram is needed.
using Growth = std::vector<Statistics>;

}  // namespace whorl::rotation
