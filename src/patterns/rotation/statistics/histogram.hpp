#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "base/integer.hpp"
#include "whorl/analysis.hpp"

namespace whorl::rotation {

using Bar = DepthCount;

struct Histogram {
  /// By depth, with none empty.
  std::vector<Bar> bars;
  /// Zero if the counts are exact.
  std::int64_t samples = 0;

  [[nodiscard]] bool is_grouped() const;
  [[nodiscard]] Uint128 total() const;
};

/// One standard error of a count, when `samples` of `total` were looked at.
double standard_error(Uint128 count, Uint128 total, std::int64_t samples);

/// Joins depths from 8 on into four bars for each doubling.
Histogram grouped(const Histogram& histogram);

struct DepthSummary {
  Uint128 count = 0;
  std::uint64_t maximum = 0;
  double mean = 0;
  double variance = 0;
  /// Otherwise the true maximum may be larger.
  bool maximum_is_exact = true;
};

/// Counts depths in bounded memory: once there are too many different ones, it groups them.
class DepthTally {
 public:
  void add(std::uint64_t depth, Uint128 count);
  void add(const DepthTally& other);

  /// For another rank of the same program.
  [[nodiscard]] std::string packed() const;
  static DepthTally unpacked(std::string_view bytes);

  [[nodiscard]] Histogram histogram() const;
  /// Grouping does not affect it.
  [[nodiscard]] DepthSummary summary() const;

 private:
  void count_in(std::uint64_t depth, Uint128 count);
  void start_grouping();

  std::unordered_map<std::uint64_t, Uint128> counts_;
  bool groups_ = false;
  Uint128 total_ = 0;
  std::uint64_t maximum_ = 0;
  long double sum_ = 0;
  long double squares_ = 0;
};

/// The sum of each thread's tally. There is at least one.
DepthTally merged(std::vector<DepthTally> tallies);

/// From the sums of `count` values and of their squares.
DepthSummary summary_of(Uint128 count, std::uint64_t maximum, long double sum, long double squares);

}  // namespace whorl::rotation
