#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "codec/chart.hpp"
#include "image/palette.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/statistics/report.hpp"

namespace whorl::rotation {
namespace {

std::string histogram_title(const Statistics& statistics) {
  const auto& pattern = statistics.pattern;
  if (!pattern)
    return statistics.is_free() ? "Overlap depth of a free rule, sampled" : "Overlap depth in the store";
  return fmt::format(
      "Overlap depth, {}-way{}, iteration {}{}", static_cast<int>(pattern->method),
      pattern->is_window ? " window" : "", pattern->iterations,
      statistics.histogram.errors.empty() ? "" : fmt::format(", {}", name_of(statistics.histogram.basis())));
}

/// Many depths go on a logarithmic axis of layers. There a bar's area, not its height, is its share.
void plot_histogram(TextSink& out, const Statistics& statistics) {
  const bool is_logarithmic = statistics.depth.maximum > 64 || statistics.histogram.is_grouped();
  const Histogram histogram = is_logarithmic ? grouped(statistics.histogram) : statistics.histogram;
  const double shift = is_logarithmic ? 0.5 : -0.5;
  const auto from = [&](const Bar& bar) { return static_cast<double>(bar.first) + shift; };
  const auto to = [&](const Bar& bar) { return static_cast<double>(bar.last) + 1 + shift; };
  const auto percent = [&](const Bar& bar, double count) {
    return 100 * count / static_cast<double>(statistics.depth.count) /
           (is_logarithmic ? std::log2(to(bar) / from(bar)) : 1);
  };
  double tallest = 1;
  for (const Bar& bar : histogram.bars)
    tallest = std::max(tallest, percent(bar, static_cast<double>(bar.count)));
  ChartAxis across{"overlap depth", -0.5, static_cast<double>(statistics.depth.maximum) + 0.5, false, true};
  if (is_logarithmic) {
    const double least = std::pow(10, std::floor(std::log10(std::max(from(histogram.bars.front()), 1.0))));
    across = {"layers (overlap depth + 1)", std::min(least, from(histogram.bars.front())),
              std::max(to(histogram.bars.back()), 10 * least), true};
  }
  Chart chart(out, 0, histogram_title(statistics), across,
              {fmt::format("% of {}{}", statistics.unit(), is_logarithmic ? ", per doubling" : ""), 0,
               tallest * 1.15});
  for (const Bar& bar : histogram.bars) {
    const auto count = static_cast<double>(bar.count);
    chart.add_bar(from(bar), to(bar), percent(bar, count));
    if (histogram.samples == 0) continue;
    const double error = histogram.errors[&bar - histogram.bars.data()];
    chart.add_error((from(bar) + to(bar)) / 2, percent(bar, count - error), percent(bar, count + error));
  }
  const LogLayers& logs = statistics.findings.log_layers;
  if (!is_logarithmic || logs.variance == 0) return;
  std::vector<std::pair<double, double>> normal;
  for (int step = 0; step <= 200; ++step) {
    const double layers = across.least * std::pow(across.most / across.least, step / 200.0);
    const double density = std::exp(-std::pow(std::log(layers) - logs.mean, 2) / (2 * logs.variance)) /
                           std::sqrt(2 * std::numbers::pi * logs.variance);
    normal.emplace_back(layers, std::min(100 * std::numbers::ln2 * density, tallest * 1.15));
  }
  chart.add_line("normal law of ln L", normal, false);
}

void plot_growth(TextSink& out, const Growth& growth) {
  constexpr std::array names = {"tiles", "cells", "most layers", "mean layers"};
  std::array<std::vector<std::pair<double, double>>, names.size()> lines;
  double most = 10;
  for (const Statistics& row : growth) {
    const Statistics::Pattern& pattern = row.pattern.value();
    const std::array values = {std::pow(order_of(pattern.method), pattern.iterations),
                               static_cast<double>(row.depth.count),
                               static_cast<double>(row.depth.maximum) + 1, row.depth.mean + 1};
    // A pattern that has not reached the window has only its tiles.
    for (std::size_t line = 0; line < (row.depth.count == 0 ? 1 : lines.size()); ++line) {
      lines[line].emplace_back(pattern.iterations, values[line]);
      most = std::max(most, values[line]);
    }
  }
  Chart chart(out, 1, "Growth",
              {"iterations", lines[0].front().first - 0.5, lines[0].back().first + 0.5, false, true},
              {"count", 1, most * 1.5, true});
  for (std::size_t line = 0; line < lines.size(); ++line) chart.add_line(names[line], lines[line]);
}

/// A square for each offset.
void plot_offsets(TextSink& out, int panel, const std::string& title, const std::vector<Correlation>& offsets,
                  double Correlation::*figure) {
  const double edge = offsets.back().dx + 0.5;
  double least = 1;
  for (const Correlation& each : offsets) least = std::fmin(least, each.*figure);
  Chart chart(out, panel, fmt::format("{}, from {:.2f} (dark) to 1", title, least),
              {"dx", -edge * Chart::proportions(), edge * Chart::proportions(), false, true},
              {"dy, which runs down", -edge, edge, false, true});
  for (const Correlation& each : offsets) {
    const double x = each.dx;
    const double y = -each.dy;
    if (!std::isnan(each.*figure))
      chart.add_shape({{x - 0.5, y - 0.5}, {x + 0.5, y - 0.5}, {x + 0.5, y + 0.5}, {x - 0.5, y + 0.5}},
                      sequential_colour((each.*figure - least) / std::max(1 - least, 1e-9)));
  }
}

void plot_clusters(TextSink& out, int panel, const Clusters& clusters) {
  std::vector<std::pair<double, double>> points;
  double count = 0;
  for (const ClusterSize& each : clusters.sizes)
    points.emplace_back(each.cells, count += static_cast<double>(each.clusters));
  Chart(out, panel, fmt::format("Clusters of depth {} or more", clusters.depth),
        {"cells", 1, 10 + 1.5 * points.front().first, true},
        {"clusters of at least that size", 1, 10 + 1.5 * count, true})
      .add_line("counted", points, points.size() < 100);
}

/// Hue tells the rotation, and lightness the piece.
void plot_patches(TextSink& out, int panel, const Statistics& statistics) {
  constexpr int across = 6;
  constexpr int down = 4;
  const Method method = statistics.pattern.value().method;
  const std::vector<PatchCount>& patches = statistics.findings.patch_counts;
  const int side = static_cast<int>(statistics.findings.patches.size());
  const double row_height = lattice_pitch(method).y / lattice_pitch(method).x;
  const double step = 0.7 / side / row_height;
  Chart chart(out, panel, "The most frequent patches, and their shares", {"", 0, across, false, true},
              {"", 0, down, false, true});
  for (int number = 0; number < std::min<int>(static_cast<int>(patches.size()), across * down); ++number) {
    const double left = number % across + 0.5 - step * (side - (is_triangular(method) ? 1 : 0)) / 2;
    const int row = number / across;
    const double top = down - row - 0.05;
    for (int at = 0; at < side * side; ++at) {
      const LatticePoint cell{at % side, at / side};
      std::vector<std::pair<double, double>> corners;
      for (const LatticePoint corner :
           cell_corners(method, patches[number].starts_pointing_up == is_mirrored(cell)))
        corners.emplace_back(left + step * static_cast<double>(cell.column + corner.column),
                             top - step * row_height * static_cast<double>(cell.row + corner.row));
      Colour colour = category_colour(patches[number].rotations[at], order_of(method));
      for (std::uint8_t& channel : colour)
        channel += (255 - channel) * patches[number].pieces[at] / (piece_count(method) + 1);
      chart.add_shape(corners, colour);
    }
    chart.add_text(number % across + 0.5, top - 0.87, fmt::format("{:.3g}%", 100 * patches[number].share));
  }
}

}  // namespace

void write_plot(TextSink& out, const Statistics& statistics, const Growth& growth) {
  const Findings& findings = statistics.findings;
  const std::vector<Correlation>& offsets = findings.correlations.offsets;
  std::vector<std::function<void(int panel)>> panels = {
      [&](int /*panel*/) { plot_histogram(out, statistics); }};
  if (!growth.empty()) panels.emplace_back([&](int /*panel*/) { plot_growth(out, growth); });
  if (!offsets.empty())
    panels.emplace_back([&](int panel) {
      plot_offsets(out, panel, "Same piece and rotation", offsets, &Correlation::same_share);
    });
  if (!offsets.empty() && statistics.run.method == 5)
    panels.emplace_back([&](int panel) {
      plot_offsets(out, panel, "Correlation of ln L", offsets, &Correlation::log_layers);
    });
  if (!findings.clusters.sizes.empty())
    panels.emplace_back([&](int panel) { plot_clusters(out, panel, findings.clusters); });
  if (!findings.patch_counts.empty())
    panels.emplace_back([&](int panel) { plot_patches(out, panel, statistics); });
  Chart::begin_sheet(out, static_cast<int>(panels.size()));
  for (int panel = 0; panel < std::ssize(panels); ++panel) panels[panel](panel);
  out.print("</svg>\n");
}

}  // namespace whorl::rotation
