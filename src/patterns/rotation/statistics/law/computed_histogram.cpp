#include "patterns/rotation/statistics/law/computed_histogram.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>

#include "patterns/rotation/statistics/law/exact_histogram.hpp"
#include "patterns/rotation/statistics/law/pair_walk.hpp"

namespace whorl::rotation {
namespace {

// Layers are whole numbers, and many cells share divisors, so the smooth law puts some cells on the wrong
// side of a bar's edge. This error is in the share that one depth has there. Like the others here, it is
// measured and not proved.
constexpr double smooth_error = 3;

constexpr double wanted_error = 1e-6;
/// Bars up to here are quick to correct, and those past the other are too slow.
constexpr std::uint64_t always_corrected = 1 << 15;
constexpr std::uint64_t never_corrected = 1 << 20;

double smooth_share(const SmoothLaw& law, int iterations, const Bar& bar) {
  return law.share(iterations, static_cast<double>(bar.first) + 0.5, static_cast<double>(bar.last) + 1.5);
}

double share_of_one_depth(const Bar& bar, double share) {
  return share / static_cast<double>(bar.last - bar.first + 1);
}

/// Of the true shares of neighbouring bars to their smooth ones. That hardly depends on the iteration, so it
/// is taken from sums over all iterations, which are far quicker to count. Their weights favour those near
/// the one in question.
std::vector<double> corrections(const Context& context, const SmoothLaw& law, int iterations,
                                std::span<const Bar> bars) {
  const Bar all{bars.front().first, bars.back().last};
  const double weight = std::clamp(
      std::sqrt(smooth_share(law, iterations - 1, all) / smooth_share(law, iterations + 1, all)), 0.6, 1.5);
  std::vector<std::int64_t> limits = {static_cast<std::int64_t>(all.first)};
  for (const Bar& bar : bars) limits.push_back(static_cast<std::int64_t>(bar.last) + 1);
  const std::vector<double> counted = shares_over_all_iterations(context, weight, limits);
  std::vector<double> ratios;
  for (std::size_t at = 0; at < bars.size(); ++at) {
    double smooth = 0;
    for (int each = static_cast<int>(std::bit_width(bars[at].first)); each <= SmoothLaw::reach; ++each)
      smooth += std::pow(weight, each) * smooth_share(law, each, bars[at]);
    ratios.push_back((counted[at + 1] - counted[at]) / smooth);
  }
  return ratios;
}

/// Even a corrected bar is uneven from one iteration to the next. Far out in a tail, that is much of its
/// share.
double unevenness(int iterations, double share) {
  return std::min(wanted_error * std::pow(0.72, iterations - 30), share);
}

}  // namespace

Histogram computed_histogram(const Context& context, const SmoothLaw& law, int iterations) {
  const Uint128 cells = Uint128{6} << 2 * iterations;
  const Tails tails = five_way_tails(context, iterations);
  std::vector<Bar> middle;
  for (std::uint64_t depth = tails.shallow_end; depth < tails.deep_start; depth = middle.back().last + 1)
    middle.push_back(group_of(depth));
  std::vector<double> shares;
  std::size_t corrected = 0;
  for (const Bar& bar : middle) {
    shares.push_back(std::max(smooth_share(law, iterations, bar), 0.0));
    const bool is_rough = smooth_error * share_of_one_depth(bar, shares.back()) > wanted_error;
    if (bar.first < never_corrected && (is_rough || bar.first < always_corrected)) corrected = shares.size();
  }
  for (std::size_t first = 0; first < corrected; first += 4) {
    const std::size_t count = std::min<std::size_t>(4, corrected - first);
    const std::vector<double> ratios =
        corrections(context, law, iterations, std::span(middle).subspan(first, count));
    for (std::size_t at = 0; at < count; ++at) shares[first + at] *= ratios[at];
  }

  Histogram histogram = grouped(tails.depths.histogram());
  const auto at_middle =
      std::ranges::count_if(histogram.bars, [&](const Bar& bar) { return bar.first < tails.shallow_end; });
  histogram.errors.resize(histogram.bars.size() + middle.size());
  for (std::size_t at = 0; at < middle.size(); ++at) {
    middle[at].count = static_cast<Uint128>(shares[at] * static_cast<double>(cells));
    const double smoothing = at < corrected ? 0 : smooth_error * share_of_one_depth(middle[at], shares[at]);
    histogram.errors[at_middle + at] =
        std::max(smoothing, unevenness(iterations, shares[at])) * static_cast<double>(cells);
  }
  histogram.bars.insert(histogram.bars.begin() + at_middle, middle.begin(), middle.end());
  // What the sum lacks lies at the edge of the uncorrected bars, and the least certain of them takes it.
  const auto uncorrected = histogram.errors.begin() + at_middle + static_cast<std::ptrdiff_t>(corrected);
  histogram.bars[std::max_element(uncorrected, histogram.errors.end()) - histogram.errors.begin()].count +=
      cells - histogram.total();
  return histogram;
}

std::vector<Quantile> computed_quantiles(const SmoothLaw& law, int iterations) {
  std::vector<Quantile> quantiles;
  for (const double share : quantile_shares) {
    double least = 0;
    double most = iterations;
    for (int step = 0; step < 40; ++step) {
      const double middle = (least + most) / 2;
      (law.share_under(iterations, std::exp2(middle)) < share ? least : most) = middle;
    }
    const double layers = std::exp2(most);
    quantiles.push_back({share, static_cast<std::uint64_t>(layers - 0.5),
                         std::ceil(smooth_error + layers * std::pow(0.7, iterations) + layers * 1e-7)});
  }
  return quantiles;
}

}  // namespace whorl::rotation
