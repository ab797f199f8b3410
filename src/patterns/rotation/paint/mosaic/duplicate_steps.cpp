#include "patterns/rotation/paint/mosaic/duplicate_steps.hpp"

#include <cmath>

namespace whorl::rotation {
namespace {

/// Of alpha, as the root of its mean square over all points.
constexpr double tolerated_mixing_error = 0.012;

double duplicated_alpha(double alpha, double duplicates) {
  return 1 - std::pow(1 - alpha, duplicates);
}

}  // namespace

DuplicateSteps::DuplicateSteps(std::vector<float> alphas, double fewest, const CellsInView& cells) {
  const auto all = static_cast<double>(alphas.size());
  std::erase_if(alphas, [](float alpha) { return alpha < 1e-5F || alpha > 1 - 1e-5F; });
  std::sort(alphas.begin(), alphas.end());
  partial_share_ = static_cast<double>(alphas.size()) / all;
  constexpr std::size_t quantiles = 64;
  for (std::size_t at = 0; at < quantiles && !alphas.empty(); ++at)
    partial_.push_back(alphas[(2 * at + 1) * alphas.size() / (2 * quantiles)]);

  constexpr int last = DuplicateScale::most_octave;
  octaves_ = {std::max(std::ilogb(fewest), DuplicateScale::least_octave)};
  // Each step is as long as it can be, and the last is where more duplicates change nothing.
  while (octaves_.back() < last && partial_share_ * (1 - mean_alpha(std::exp2(octaves_.back()))) > 0.001) {
    int next = octaves_.back() + 1;
    while (next < last && mixes_well(octaves_.back(), next + 1) &&
           partial_share_ * (1 - mean_alpha(std::exp2(next))) > 0.001)
      ++next;
    octaves_.push_back(next);
  }
  while (count() > 1 && std::exp2(octaves_[1]) <= cells.least_duplicates) octaves_.erase(octaves_.begin());
  while (count() > 1 && std::exp2(octaves_[count() - 2]) >= cells.most_duplicates) octaves_.pop_back();
  tabulate_gains();
}

DuplicateScale DuplicateSteps::scale() const {
  if (count() == 1) return {};
  return DuplicateScale([&](double duplicates) -> double {
    const auto above = std::upper_bound(octaves_.begin(), octaves_.end(), std::ilogb(duplicates));
    if (above == octaves_.begin()) return 0;
    const auto step = static_cast<double>(above - octaves_.begin() - 1);
    return above == octaves_.end() ? step : step + blend(above[-1], *above, duplicates);
  });
}

double DuplicateSteps::mean_alpha(double duplicates) const {
  double sum = 0;
  for (const double alpha : partial_) sum += duplicated_alpha(alpha, duplicates);
  return partial_.empty() ? 1 : sum / static_cast<double>(partial_.size());
}

double DuplicateSteps::blend(int from, int to, double duplicates) const {
  const double start = mean_alpha(std::exp2(from));
  return (mean_alpha(duplicates) - start) / std::max(mean_alpha(std::exp2(to)) - start, 1e-12);
}

bool DuplicateSteps::mixes_well(int from, int to) const {
  for (int octave = from + 1; octave < to; ++octave) {
    const double share = blend(from, to, std::exp2(octave));
    double squares = 0;
    for (const double alpha : partial_) {
      const double error =
          std::lerp(duplicated_alpha(alpha, std::exp2(from)), duplicated_alpha(alpha, std::exp2(to)), share) -
          duplicated_alpha(alpha, std::exp2(octave));
      squares += error * error / static_cast<double>(partial_.size());
    }
    if (std::sqrt(squares * partial_share_) > tolerated_mixing_error) return false;
  }
  return true;
}

void DuplicateSteps::tabulate_gains() {
  last_alpha_ = 65535;
  gains_.clear();
  for (int entry = 0; entry <= last_alpha_; ++entry) {
    // Roots and squares are exact on every machine, where a library's powers are not.
    const double alpha = std::max<double>(entry, 0.25) / last_alpha_;
    double light = 1 - alpha;
    int octave = 0;
    for (; octave > octaves_.front(); --octave) light = std::sqrt(light);
    for (const int step : octaves_) {
      for (; octave < step; ++octave) light = light < 1e-9 ? 0 : light * light;
      gains_.push_back(static_cast<float>((1 - light) / alpha));
    }
  }
}

}  // namespace whorl::rotation
