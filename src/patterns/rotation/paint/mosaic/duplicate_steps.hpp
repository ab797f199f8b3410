#pragma once

#include "patterns/rotation/paint/mosaic/mosaic.hpp"

namespace whorl::rotation {

/// The counts of duplicates for which cells get pictures. They are as few as a mix of neighbours allows: a
/// drawing with hard edges needs one, and a soft brush about a dozen.
class DuplicateSteps {
 public:
  /// One step, of a single layer.
  DuplicateSteps() = default;
  /// `alphas` are those of some points, each under one round of its placements. The steps are chosen for all
  /// counts from `fewest` on, so that no view has other ones, and only those that `cells` needs are kept.
  DuplicateSteps(std::vector<float> alphas, double fewest, const CellsInView& cells);

  [[nodiscard]] int count() const { return static_cast<int>(octaves_.size()); }
  /// For each step, how many times a layer's colour counts when it is repeated so often.
  [[nodiscard]] const float* gains(float alpha) const {
    return &gains_[std::min<std::size_t>(quantised(alpha, last_alpha_), last_alpha_) * octaves_.size()];
  }
  /// It mixes neighbours so that the mean alpha is right.
  [[nodiscard]] DuplicateScale scale() const;

 private:
  [[nodiscard]] double mean_alpha(double duplicates) const;
  [[nodiscard]] double blend(int from, int to, double duplicates) const;
  [[nodiscard]] bool mixes_well(int from, int to) const;
  void tabulate_gains();

  /// Even quantiles of the alphas that are neither 0 nor 1, and the share of those among all.
  std::vector<double> partial_;
  double partial_share_ = 0;
  /// The counts are powers of two.
  std::vector<int> octaves_ = {0};
  int last_alpha_ = 0;
  std::vector<float> gains_ = {1};
};

}  // namespace whorl::rotation
