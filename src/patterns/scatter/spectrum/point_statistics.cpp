#include "patterns/scatter/spectrum/point_statistics.hpp"

#include <map>
#include <numbers>
#include <set>

#include "base/error.hpp"
#include "base/pipeline.hpp"

namespace whorl::scatter {
namespace {

constexpr std::size_t fewest_points = 16;
/// As Lagae has, so that an anisotropy of -10 dB is noise.
constexpr std::int64_t usual_windows = 10;
constexpr double fewest_points_in_a_window = 64;
constexpr double most_points_in_a_window = 2048;
/// Twice the principal frequency of points with a relative radius of 0.75.
constexpr double highest_frequency = 2.5;

/// By a sweep from left to right.
double least_distance_of(const Context& context, std::vector<Point> points) {
  std::sort(points.begin(), points.end(), [](Point a, Point b) { return a.x < b.x; });
  std::set<std::pair<double, double>> near;
  double least = HUGE_VAL;
  for (std::size_t at = 0, oldest = 0; at < points.size() && least > 0; ++at) {
    context.throw_if_stopped();
    const Point point = points[at];
    for (; point.x - points[oldest].x > least; ++oldest) near.erase({points[oldest].y, points[oldest].x});
    for (auto other = near.lower_bound({point.y - least, -HUGE_VAL});
         other != near.end() && other->first <= point.y + least; ++other)
      least = std::min(least, length(point - Point{other->second, other->first}));
    near.emplace(point.y, point.x);
  }
  return least;
}

Area bounding_box(const std::vector<Point>& points) {
  Area box{HUGE_VAL, HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  for (const auto [x, y] : points)
    box = {std::min(box.left, x), std::min(box.top, y), std::max(box.right, x), std::max(box.bottom, y)};
  return box;
}

/// The points lie in the unit square. They are tapered towards its edges, which would else show as a cross.
std::vector<double> periodogram(const Context& context, const std::vector<Point>& points, int reach) {
  const int width = 2 * reach + 1;
  std::vector<float> real(width * (reach + 1));
  std::vector<float> imaginary(real.size());
  std::vector<float> cosines(width);
  std::vector<float> sines(width);
  double weights = 1e-300;
  for (const Point point : points) {
    context.throw_if_stopped();
    const double weight =
        std::pow(std::sin(std::numbers::pi * point.x) * std::sin(std::numbers::pi * point.y), 2);
    weights += weight * weight;
    for (int at = 0; at < width; ++at) {
      const Point wave = direction(360 * point.x * (at - reach));
      cosines[at] = static_cast<float>(wave.x);
      sines[at] = static_cast<float>(wave.y);
    }
    for (int down = 0; down <= reach; ++down) {
      const Point wave = direction(360 * point.y * down) * weight;
      const auto cosine = static_cast<float>(wave.x);
      const auto sine = static_cast<float>(wave.y);
      for (int at = 0; at < width; ++at) {
        real[down * width + at] += cosine * cosines[at] - sine * sines[at];
        imaginary[down * width + at] += cosine * sines[at] + sine * cosines[at];
      }
    }
  }
  std::vector<double> powers(real.size());
  for (std::size_t at = 0; at < powers.size(); ++at)
    powers[at] = squared(Point{real[at], imaginary[at]}) / weights;
  return powers;
}

/// The first is left out, as the taper spreads the mean into it.
std::vector<Annulus> annuli_of(const Spectrum& spectrum, double step) {
  std::vector<std::vector<double>> rings(2 * spectrum.reach + 1);
  for (int down = 0; down <= spectrum.reach; ++down) {
    for (int across = down == 0 ? 1 : -spectrum.reach; across <= spectrum.reach; ++across)
      rings[std::lround(std::hypot(across, down))].push_back(spectrum.power_at(across, down));
  }
  std::vector<Annulus> annuli;
  for (int radius = 2; radius <= spectrum.reach; ++radius) {
    const auto count = static_cast<double>(rings[radius].size());
    double mean = 0;
    double variance = 0;
    for (const double power : rings[radius]) mean += power / count;
    for (const double power : rings[radius]) variance += (power - mean) * (power - mean) / (count - 1);
    annuli.push_back({radius * step, mean, 10 * std::log10(variance / (mean * mean + 1e-300) + 1e-10)});
  }
  return annuli;
}

Spectrum spectrum_of(const Context& context, const std::vector<Point>& points, const Area& domain) {
  const double spacing = std::sqrt(domain.width() * domain.height() / static_cast<double>(points.size()));
  double side = std::min({domain.width(), domain.height(), spacing * std::sqrt(most_points_in_a_window)});
  const auto along = [&](double extent) { return static_cast<std::int64_t>(extent / side); };
  while (along(domain.width()) * along(domain.height()) < usual_windows &&
         side > spacing * std::sqrt(fewest_points_in_a_window))
    side *= 0.99;
  const std::int64_t columns = along(domain.width());
  const std::int64_t all = columns * along(domain.height());
  // They are taken evenly from a grid of all that fit.
  std::map<std::int64_t, std::vector<Point>> windows;
  const std::int64_t wanted = std::min(all, usual_windows);
  for (std::int64_t window = 0; window < wanted; ++window) windows[(2 * window + 1) * all / (2 * wanted)];
  for (const Point point : points) {
    const Point place = (point - Point{domain.left, domain.top}) * (1 / side);
    const Point cell{std::floor(place.x), std::floor(place.y)};
    const auto window = windows.find(std::llround(cell.y) * columns + std::llround(cell.x));
    if (std::llround(cell.x) < columns && window != windows.end()) window->second.push_back(place - cell);
  }
  std::erase_if(windows, [](const auto& window) { return window.second.empty(); });

  Spectrum spectrum{static_cast<int>(windows.size()),
                    std::max(static_cast<int>(highest_frequency * side / spacing), 3),
                    {},
                    {}};
  std::vector<std::vector<double>> periodograms(windows.size());
  run_in_parallel(context, spectrum.windows, [&](int, std::int64_t window) {
    periodograms[window] = periodogram(context, std::next(windows.begin(), window)->second, spectrum.reach);
  });
  spectrum.powers.resize((2 * spectrum.reach + 1) * (spectrum.reach + 1));
  for (const std::vector<double>& each : periodograms) {
    for (std::size_t at = 0; at < each.size(); ++at) spectrum.powers[at] += each[at] / spectrum.windows;
  }
  spectrum.annuli = annuli_of(spectrum, spacing / side);
  return spectrum;
}

}  // namespace

double Spectrum::power_at(int across, int down) const {
  return powers[std::abs(down) * (2 * reach + 1) + reach + (down < 0 ? -across : across)];
}

double Spectrum::noise_db() const {
  return 10 * std::log10(1.0 / std::max(windows, 1));
}

PointStatistics measure_points(const Context& context, std::vector<Point> points,
                               const std::optional<Area>& domain) {
  const Area box = domain.value_or(bounding_box(points));
  std::erase_if(points, [&](Point point) {
    return point.x < box.left || point.y < box.top || point.x > box.right || point.y > box.bottom;
  });
  if (points.size() < fewest_points)
    fail(Fault::data, "there are {} points to measure, and it takes {}", points.size(), fewest_points);
  const double area = box.width() * box.height();
  if (!std::isnormal(area) || std::max(box.width() / box.height(), box.height() / box.width()) > 1e9)
    fail(Fault::data, "the points lie on one line, and cover no area to measure");
  const double least = least_distance_of(context, points);
  const double densest = std::sqrt(area / (2 * std::numbers::sqrt3 * static_cast<double>(points.size())));
  return {std::ssize(points), box, least, least / 2 / densest, spectrum_of(context, points, box)};
}

}  // namespace whorl::scatter
