#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "codec/chart.hpp"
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

}  // namespace

void write_plot(TextSink& out, const Statistics& statistics, const Growth& growth) {
  Chart::begin_sheet(out, growth.empty() ? 1 : 2);
  plot_histogram(out, statistics);
  if (!growth.empty()) plot_growth(out, growth);
  out.print("</svg>\n");
}

}  // namespace whorl::rotation
