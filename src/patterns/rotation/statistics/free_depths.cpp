#include <cmath>
#include <numbers>
#include <random>

#include "base/decimal.hpp"
#include "base/error.hpp"
#include "base/pipeline.hpp"
#include "base/version.hpp"
#include "patterns/rotation/free/free_painter.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/prototile/options.hpp"
#include "patterns/rotation/statistics/depth_survey.hpp"
#include "patterns/rotation/statistics/law/law_shape.hpp"

namespace whorl::rotation {
namespace {

/// Each batch ends with so many points, or so many tests of a circle.
constexpr std::int64_t batches = 64;
constexpr std::int64_t points_per_batch = 4096;
constexpr std::int64_t tests_per_batch = 1 << 23;
constexpr std::int64_t least_points = 256;

/// Finds the layers at random points, which are counted from the last pivot.
class PointSampler {
 public:
  PointSampler(const FreeRule& rule, Method shape, std::int64_t seed)
      : rule_(rule), shape_(shape), random_(seed) {
    for (int rotation = 0; rotation < rule.order(); ++rotation)
      directions_.push_back(rule.direction(rotation));
  }

  [[nodiscard]] bool is_spent() const { return tests_ > tests_per_batch; }

  std::uint64_t layers_between(Offset first, Offset last) {
    return layers_at({std::lerp(first.x, last.x, share()), std::lerp(first.y, last.y, share())}, HUGE_VAL);
  }

  /// For a sparse pattern, which points would miss. A point of a random tile is L times as likely where there
  /// are L layers, so it is kept only once in L times. Otherwise this gives 0.
  std::uint64_t layers_on_a_tile() {
    Offset point{(2 * share() - 1) * half_box(shape_).x, (2 * share() - 1) * half_box(shape_).y};
    if (!tile_covers(shape_, Mask::shape, point)) return 0;
    Offset centre;
    int rotation = 0;
    for (int level = rule_.iterations(); level > 0; --level) {
      rotation = static_cast<int>(random_() % rule_.order());
      centre = {centre.x - rule_.step(level, rotation).x, centre.y - rule_.step(level, rotation).y};
    }
    const Offset unit = directions_[rotation];
    point = {centre.x + point.x * unit.x - point.y * unit.y, centre.y + point.x * unit.y + point.y * unit.x};
    return layers_at(point, 1 / share());
  }

 private:
  double share() { return std::ldexp(static_cast<double>(random_() >> 11) + 0.5, -53); }

  /// 0 if they are more than `most`.
  std::uint64_t layers_at(Offset point, double most) {
    std::uint64_t layers = 0;
    const auto descend = [&](const auto& self, Offset at, int level, int rotation) -> bool {
      if (++tests_ > 2 * tests_per_batch) return false;
      if (at.x * at.x + at.y * at.y > rule_.radius(level) * rule_.radius(level) * 1.001) return true;
      const Offset unit = directions_[rotation];
      if (level == 0 &&
          tile_covers(shape_, Mask::shape, {at.x * unit.x + at.y * unit.y, at.y * unit.x - at.x * unit.y}))
        ++layers;
      for (int copy = 0; level > 0 && copy < rule_.order(); ++copy) {
        if (!self(self, {at.x + rule_.step(level, copy).x, at.y + rule_.step(level, copy).y}, level - 1,
                  copy))
          return false;
      }
      return static_cast<double>(layers) <= most;
    };
    return descend(descend, point, rule_.iterations(), 0) ? layers : 0;
  }

  const FreeRule& rule_;
  Method shape_;
  std::vector<Offset> directions_;
  std::mt19937_64 random_;
  std::int64_t tests_ = 0;
};

}  // namespace

Statistics free_rule_statistics(const Context& context, const OptionValues& values) {
  OptionReader options(values);
  const FreeRule rule = read_free_rule(options);
  const Method shape = options.get(method_option);
  const Offset pivot = rule.last_pivot();
  if (std::max({rule.radius(rule.iterations()), std::abs(pivot.x), std::abs(pivot.y)}) > 0x1p40)
    fail(Fault::usage, "a free rule is precise only to 2^40 units; use fewer --iterations");
  Statistics statistics;
  const Options pivots = free_rule_options();
  const auto formula = [&](const std::string& name) {
    return values.given(find_option(pivots, name)).value_or(find_option(pivots, name).usual);
  };
  statistics.run = {program_version(), static_cast<int>(shape), rule.iterations(), {},
                    rule.order(),      formula("pivot-x"),      formula("pivot-y")};

  Offset last = rule.reach();
  Offset first{-last.x, -last.y};
  const auto window = values.given(window_option);
  if (window) {
    const auto [from, to] = parse_pattern_rectangle(*window, window_option.name);
    statistics.run.window = {from.x.text(), from.y.text(), to.x.text(), to.y.text()};
    first = {std::max(from.x.approximate() - pivot.x, first.x),
             std::max(from.y.approximate() - pivot.y, first.y)};
    last = {std::min(to.x.approximate() - pivot.x, last.x), std::min(to.y.approximate() - pivot.y, last.y)};
    if (first.x >= last.x || first.y >= last.y) return statistics;
  }
  const bool is_sparse =
      !window &&
      std::pow(rule.order(), rule.iterations()) * piece_count(shape) * cell_area(shape) < 4 * last.x * last.y;
  std::vector<DepthTally> tallies(batches);
  run_in_parallel(context, batches, [&](int /*thread*/, std::int64_t batch) {
    PointSampler sampler(rule, shape, batch);
    for (std::int64_t found = 0; found < points_per_batch && !sampler.is_spent();) {
      const std::uint64_t layers =
          is_sparse ? sampler.layers_on_a_tile() : sampler.layers_between(first, last);
      if (layers == 0) continue;
      tallies[batch].add(layers - 1, 1);
      ++found;
    }
  });
  const DepthTally tally = merged(std::move(tallies));
  statistics.depth = tally.summary();
  statistics.depth.maximum_is_exact = false;
  if (statistics.depth.count < least_points)
    fail(Fault::usage,
         "too few points could be sampled, as this rule lays too many copies over each other, or next to "
         "none in the window; use fewer --iterations or another --window");
  statistics.histogram = estimated(grouped(tally.histogram()), statistics.depth.count);
  describe_law(statistics.histogram, statistics.findings);
  return statistics;
}

}  // namespace whorl::rotation
