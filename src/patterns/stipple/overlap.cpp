#include "patterns/stipple/overlap.hpp"

#include "patterns/common/motif/imprint_maker.hpp"

namespace whorl::stipple {
namespace {

constexpr double dots_in_a_sample = 900;
/// A prime, so that they do not fall in step with the dots.
constexpr int samples_across = 127;
/// Smaller dots blend as evenly as these.
constexpr double smallest_modelled_dot = 0.25;

/// Dots over a square from (0, 0), and around it. Lengths are in pixels.
struct DotSample {
  double side = 0;
  double reach = 0;
  std::vector<Point> dots;

  /// The share of all dots' ink that is left when no sample has more than 1. Where the samples happen to fall
  /// hardly changes this, and without overlaps it is exactly 1.
  template <typename Coverage>
  [[nodiscard]] double kept_ink(const Coverage& coverage) const {
    std::vector<double> sums(std::size_t{samples_across} * samples_across);
    const double step = side / samples_across;
    const auto first = [&](double at) {
      return std::max(static_cast<int>(std::ceil((at - reach) / step)), 0);
    };
    for (const Point dot : dots) {
      for (int y = first(dot.y); y < samples_across && y * step < dot.y + reach; ++y) {
        for (int x = first(dot.x); x < samples_across && x * step < dot.x + reach; ++x)
          sums[y * samples_across + x] += coverage(Point{x * step, y * step} - dot);
      }
    }
    double kept = 0;
    double all = 0;
    for (const double sum : sums) {
      kept += std::min(sum, 1.0);
      all += sum;
    }
    return all > 0 ? kept / all : 1;
  }
};

double matching_share(const DotSample& dotted, double radius) {
  const double wanted =
      dotted.kept_ink([&](Point step) { return squared(step) < radius * radius ? 1.0 : 0.0; });
  const auto excess = [&](double share) {
    return share * share * dotted.kept_ink([&](Point step) { return disc_coverage(share * radius, step); }) -
           wanted;
  };
  // The rule of false position.
  std::array<double, 2> shares = {0.8, 1};
  std::array<double, 2> excesses = {excess(shares[0]), excess(shares[1])};
  if (excesses[1] <= 0 || excesses[0] >= 0) return shares[excesses[1] <= 0 ? 1 : 0];
  for (int round = 0;; ++round) {
    const double share = shares[0] + (shares[1] - shares[0]) * excesses[0] / (excesses[0] - excesses[1]);
    if (round == 3) return share;
    const double found = excess(share);
    shares[found > 0 ? 1 : 0] = share;
    excesses[found > 0 ? 1 : 0] = found;
  }
}

}  // namespace

OverlapCorrection::OverlapCorrection(const DotField& field, double radius, double radius_px) {
  shares_.fill(1);
  if (radius_px >= largest_corrected_dot) return;
  radius_px = std::max(radius_px, smallest_modelled_dot);
  const double scale = radius_px / radius;
  for (int step = 1; step <= steps; ++step) {
    const double tone = 1.0 * step / steps;
    DotSample dotted{field.tile_side * scale * std::sqrt(dots_in_a_sample / (field.full_count * tone)),
                     std::max(radius_px + 0.5, 1.0),
                     {}};
    const double end = (dotted.side + 2 * dotted.reach) / scale;
    field.list(
        {0, 0, end, end}, tone, [&](Point /*place*/) { return tone; },
        [&](Point place, double /*tone*/) {
          dotted.dots.push_back(place * scale - Point{dotted.reach, dotted.reach});
        });
    shares_[step] = matching_share(dotted, radius_px);
  }
}

double OverlapCorrection::share_at(double tone) const {
  const int below = std::min(static_cast<int>(tone * steps), steps - 1);
  return shares_[below] + (shares_[below + 1] - shares_[below]) * (tone * steps - below);
}

}  // namespace whorl::stipple
