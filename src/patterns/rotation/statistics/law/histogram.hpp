#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/integer.hpp"
#include "patterns/rotation/lattice/method.hpp"
#include "whorl/analysis.hpp"

namespace whorl::rotation {

using Bar = DepthCount;

inline constexpr std::array quantile_shares = {0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99};

/// Sums over cells, of the powers of their depths and of the logarithms of their layers.
struct LayerSums {
  /// From the power 0 on.
  std::array<long double, 5> depths{};
  std::array<long double, 4> logs{};

  void add(std::uint64_t depth, Uint128 count);
  void add(const LayerSums& other);
};

struct Histogram {
  /// By depth, with none empty.
  std::vector<Bar> bars;
  /// Zero unless the counts are sampled.
  std::int64_t samples = 0;
  /// Unless the counts are exact: an estimate of each one's error, or one standard error if they are sampled.
  std::vector<double> errors{};
  /// If the bars do not tell them, and the cells were looked at one by one.
  std::optional<LayerSums> sums{};

  [[nodiscard]] Basis basis() const {
    return samples != 0 ? Basis::sampled : errors.empty() ? Basis::counted : Basis::computed;
  }

  [[nodiscard]] bool is_grouped() const;
  [[nodiscard]] Uint128 total() const;
  /// The largest of the errors, as a share of the total.
  [[nodiscard]] double worst_error() const { return std::ranges::max(errors) / static_cast<double>(total()); }
};

/// Scales the counts of sampled cells to `total`, and gives them their errors.
Histogram estimated(Histogram sampled, Uint128 total);

/// The bar that a depth has among grouped ones.
Bar group_of(std::uint64_t depth);
/// Joins depths from 8 on into four bars for each doubling.
Histogram grouped(const Histogram& histogram);

struct DepthSummary {
  Uint128 count = 0;
  std::uint64_t maximum = 0;
  double mean = 0;
  double variance = 0;
  /// Otherwise the true maximum may be larger.
  bool maximum_is_exact = true;
  /// The blocks of some cells that have it.
  std::vector<LatticePoint> deepest{};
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
  [[nodiscard]] std::vector<Bar> bars() const;
  [[nodiscard]] LayerSums sums() const;
  void start_grouping();

  std::unordered_map<std::uint64_t, Uint128> counts_;
  bool groups_ = false;
  Uint128 total_ = 0;
  std::uint64_t maximum_ = 0;
  /// Only once it groups.
  LayerSums sums_;
};

/// The sum of each thread's tally. There is at least one.
DepthTally merged(std::vector<DepthTally> tallies);

/// From the sums of `count` values and of their squares.
DepthSummary summary_of(Uint128 count, std::uint64_t maximum, long double sum, long double squares);

}  // namespace whorl::rotation
