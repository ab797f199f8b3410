#include "patterns/common/motif/figure.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "patterns/common/motif/spread.hpp"

namespace whorl {
namespace {

/// Of the largest radius.
constexpr double curve_tolerance = 0.001;

/// r = (|cos(M a / 4)|^N2 + |sin(M a / 4)|^N3)^(-1 / N1). It is mirrored wherever M a is a multiple of 360
/// degrees.
struct Superformula {
  int m = 0;
  std::array<double, 3> n{};

  /// `way` runs from 0 to 1 between two mirrors.
  [[nodiscard]] double log_radius(double way) const {
    const Point phase = way == 1 ? Point{0, 1} : direction(90 * way);
    return -std::log(std::pow(phase.x, n[1]) + std::pow(phase.y, n[2])) / n[0];
  }
};

Figure figure_of(const Superformula& curve) {
  constexpr int first_steps = 4;
  double largest = -HUGE_VAL;
  for (int step = 0; step <= 64; ++step) largest = std::max(largest, curve.log_radius(step / 64.0));
  const auto point_at = [&](double way) {
    return direction(360 * way / curve.m) * std::exp(curve.log_radius(way) - largest);
  };
  // Halving finds the sharp places.
  std::vector<double> ways = {0};
  for (std::vector<double> ends = {1}; !ends.empty();) {
    const double middle = (ways.back() + ends.back()) / 2;
    const double span = ends.back() - ways.back();
    const Segment chord{point_at(ways.back()), point_at(ends.back())};
    if (span > 1.0 / first_steps ||
        (span > 1e-3 && squared_distance(chord, point_at(middle)) > curve_tolerance * curve_tolerance)) {
      ends.push_back(middle);
    } else {
      ways.push_back(ends.back());
      ends.pop_back();
    }
  }
  Loop loop;
  double radius = 0;
  for (int lobe = 0; lobe < curve.m; ++lobe) {
    for (std::size_t at = 0; at + 1 < ways.size(); ++at) {
      const bool is_mirrored = lobe % 2 == 1;
      const Point point = point_at(ways[is_mirrored ? ways.size() - 1 - at : at]);
      loop.push_back(turned({point.x, is_mirrored ? -point.y : point.y},
                            direction(360.0 * (lobe + lobe % 2) / curve.m - 90)));
      radius = std::max(radius, length(point));
    }
  }
  for (Point& corner : loop) corner = corner * (1 / radius);
  return Figure({loop});
}

}  // namespace

std::vector<Figure> superformula_figures(const std::string& text, int variants, std::int64_t seed) {
  std::vector<std::string> parts = split(text, ':');
  if (parts.size() > 5) fail(Fault::usage, "--shape is '{:.60}'; use superformula:M:N1:N2:N3", text);
  const std::size_t given = parts.size();
  const std::array<std::string, 5> usual = {"", "3..9", "0.5..3", "0.6..4", ""};
  parts.insert(parts.end(), usual.begin() + static_cast<int>(given), usual.end());
  std::vector<Spread> spreads;
  for (std::size_t at = 1; at < std::max<std::size_t>(given, 4); ++at)
    spreads.emplace_back(parts[at], fmt::format("shape's {}", at == 1 ? "M" : fmt::format("N{}", at - 1)),
                         at == 1 ? 1 : 0.05, at == 1 ? 64 : 1000);
  const bool varies =
      std::ranges::any_of(spreads, [](const Spread& spread) { return spread.least() < spread.most(); });
  std::vector<Figure> figures;
  for (int variant = 0; variant < (varies ? variants : 1); ++variant) {
    Random random{seed, variant, 2};
    Superformula curve{static_cast<int>(std::lround(spreads[0].pick(variant, random)))};
    for (std::size_t at = 0; at < 3; ++at)
      curve.n[at] = at + 1 < spreads.size() ? spreads[at + 1].pick(variant, random) : curve.n[1];
    // With an odd M, the curve closes only if its lobes are alike.
    if (curve.m % 2 == 1) curve.n[2] = curve.n[1];
    figures.push_back(figure_of(curve));
    if (figures.back().area() < 0.01)
      fail(Fault::usage, "--shape is '{:.60}', which gives a curve with next to no area; raise N1", text);
  }
  return figures;
}

}  // namespace whorl
