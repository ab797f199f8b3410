#pragma once

#include <optional>

#include "base/version.hpp"
#include "patterns/rotation/lattice/method.hpp"
#include "patterns/rotation/statistics/law/histogram.hpp"

namespace whorl::rotation {

/// What `whorl stats` reports: of the cells of a pattern or a window, of the pixels of a store, or of sampled
/// points of a free rule.
struct Statistics {
  struct Pattern {
    Method method = Method::three_way;
    int iterations = 0;
    bool is_window = false;
    /// The cells that show each piece in each rotation.
    std::vector<std::vector<Uint128>> visible;
    /// If they were asked for.
    std::optional<std::vector<PeriodCount>> periods{};
    bool is_substitution = false;

    /// Of the whole pattern, in decimal.
    [[nodiscard]] std::string tiles() const;
    [[nodiscard]] std::vector<Uint128> by_piece() const;
    [[nodiscard]] std::vector<Uint128> by_rotation() const;
  };

  /// Nothing for a store or a free rule.
  std::optional<Pattern> pattern;
  /// A store's pixels that no tile covers.
  Uint128 uncovered = 0;
  DepthSummary depth;
  Histogram histogram;
  CensusRun run{program_version()};
  Findings findings{};

  [[nodiscard]] const char* unit() const { return pattern ? "cells" : is_free() ? "points" : "pixels"; }
  [[nodiscard]] bool is_free() const { return run.order != 0; }
  /// Of a pattern's covered cells, in square pattern units.
  [[nodiscard]] double area() const;
};

Census census_of(Statistics statistics);

/// One pattern after each of several iterations. No histogram is needed.
using Growth = std::vector<Statistics>;

}  // namespace whorl::rotation
