#include "patterns/rotation/statistics/law/pair_walk.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/pipeline.hpp"

namespace whorl::rotation {
namespace {

using TwoNumbers = std::array<std::int64_t, 2>;

/// From one pair to the next, by a run of fourth children and one other.
struct PairStep {
  /// The new numbers, as multiples of the old ones.
  TwoNumbers first;
  TwoNumbers second;
  double share = 0;
};

/// The first step, which leaves a pair as it is, is left out.
std::vector<PairStep> pair_steps(double weight) {
  const auto sum = [](TwoNumbers one, TwoNumbers other) {
    return TwoNumbers{one[0] + other[0], one[1] + other[1]};
  };
  std::vector<PairStep> steps;
  std::array<TwoNumbers, 3> triple = {{{0, 0}, {1, 0}, {0, 1}}};
  for (int run = 0; run < 20; ++run) {
    triple = {sum(triple[1], triple[2]), sum(triple[0], triple[1]), sum(triple[0], triple[2])};
    const double share = std::pow(weight / 4, run + 1);
    if (run > 0) steps.push_back({triple[1], triple[2], share});
    steps.push_back({triple[1], triple[0], share});
    steps.push_back({triple[0], triple[2], share});
  }
  return steps;
}

struct Pair {
  std::int32_t b = 0;
  std::int32_t c = 0;
  double share = 0;
};

/// Visits the pairs b <= c with b under `large`, and gives those that follow them, by rising c.
template <typename Visit>
std::vector<Pair> first_large_pairs(double weight, std::int64_t large, std::int64_t limit,
                                    const Visit& visit) {
  // Each b more in c leaves about a third of the share, or two thirds with the heaviest weight.
  const std::int64_t width = large * (weight > 1.3 ? 48 : 24);
  std::vector<double> small(large * width);
  std::vector<Pair> pairs;
  const auto add = [&](std::int64_t b, std::int64_t c, double share) {
    if (b + c > limit) return;
    if (b < large && c < width) small[b * width + c] += share;
    if (b >= large) pairs.push_back({static_cast<std::int32_t>(b), static_cast<std::int32_t>(c), share});
  };
  const std::vector<PairStep> steps = pair_steps(weight);
  add(0, 1, 1);
  for (std::int64_t at = 1; at < std::ssize(small); ++at) {
    const std::int64_t b = at / width;
    const std::int64_t c = at % width;
    // It may stay as it is for any time, and the first pair has two ways to.
    const double share = small[at] / (1 - weight / (b == 0 ? 2 : 4));
    if (share < 1e-16) continue;
    visit(b + c, share);
    for (const PairStep& step : steps) {
      const std::int64_t one = step.first[0] * b + step.first[1] * c;
      const std::int64_t other = step.second[0] * b + step.second[1] * c;
      add(std::min(one, other), std::max(one, other), share * step.share);
    }
  }
  std::ranges::sort(pairs, {}, [](const Pair& pair) { return std::int64_t{pair.c} << 32 | pair.b; });
  std::vector<Pair> merged;
  for (const Pair& pair : pairs) {
    if (merged.empty() || merged.back().b != pair.b || merged.back().c != pair.c)
      merged.push_back({pair.b, pair.c});
    merged.back().share += pair.share;
  }
  return merged;
}

/// For each y, the shares of the forms up to each x, where x + y < `side`.
std::vector<std::vector<float>> running_sums_of_forms(const Context& context, double weight,
                                                      std::int64_t side) {
  std::vector<std::vector<float>> rows;
  rows.reserve(side);
  for (std::int64_t y = 0; y < side; ++y) rows.emplace_back(side - y);
  for (int run = 0; std::int64_t{2} << run < side; ++run)
    rows[1 << run][1 << run] = static_cast<float>(std::pow(weight / 4, run));
  const std::vector<PairStep> steps = pair_steps(weight);
  for (std::int64_t y = 1; y < side; ++y) {
    context.throw_if_stopped();
    double sum = 0;
    for (std::int64_t x = 1; x + y < side; ++x) {
      const double share = rows[y][x] / (1 - weight / 4);
      rows[y][x] = static_cast<float>(sum += share);
      for (const PairStep& step : steps) {
        const std::int64_t next_x = x * step.first[0] + y * step.second[0];
        const std::int64_t next_y = x * step.first[1] + y * step.second[1];
        // No later step gives less than half of this one's sum.
        if (next_x + next_y >= 2 * side) break;
        if (next_x + next_y < side && share > 1e-25)
          rows[next_y][next_x] += static_cast<float>(share * step.share);
      }
    }
  }
  return rows;
}

}  // namespace

std::vector<double> shares_over_all_iterations(const Context& context, double weight,
                                               const std::vector<std::int64_t>& limits) {
  const std::int64_t large = std::lround(std::sqrt(limits.back()) / 7) + 2;
  std::vector<double> shares(limits.size());
  const std::vector<Pair> pairs =
      first_large_pairs(weight, large, limits.back(), [&](std::int64_t layers, double share) {
        // The last iterations may all be a run.
        for (; layers <= limits.back(); layers *= 2, share *= weight / 4)
          for (std::size_t at = 0; at < limits.size(); ++at) shares[at] += layers <= limits[at] ? share : 0;
      });
  const auto rows = running_sums_of_forms(context, weight, limits.back() / large + 1);
  std::vector<double> inverses(pairs.size());
  std::ranges::transform(pairs, inverses.begin(), [](const Pair& pair) { return 1.0 / pair.b; });
  run_in_parallel(context, std::ssize(limits), [&](int /*thread*/, std::int64_t at) {
    std::size_t end = pairs.size();
    for (std::int64_t y = 1; y < std::ssize(rows); ++y) {
      while (end > 0 && pairs[end - 1].c * y > limits[at]) --end;
      double sum = 0;
      for (std::size_t pair = 0; pair < end; ++pair) {
        const double rest = static_cast<double>(limits[at] - pairs[pair].c * y) + 0.5;
        sum += pairs[pair].share * rows[y][static_cast<std::size_t>(static_cast<int>(rest * inverses[pair]))];
      }
      shares[at] += sum;
    }
  });
  return shares;
}

}  // namespace whorl::rotation
