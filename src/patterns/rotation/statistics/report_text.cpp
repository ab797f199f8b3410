#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <span>

#include "base/text.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/statistics/report.hpp"

namespace whorl::rotation {
namespace {

using Table = std::vector<std::vector<std::string>>;

/// Columns are aligned right, except a last one that has no heading.
void write_table(TextSink& out, const Table& table) {
  std::vector<std::size_t> widths(table.front().size());
  for (const auto& row : table) {
    for (std::size_t column = 0; column < widths.size(); ++column) {
      widths[column] = std::max(widths[column], row[column].size());
    }
  }
  for (const auto& row : table) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (row[column].empty()) continue;
      out.print("{}{:>{}}", column == 0 ? "" : "  ", row[column],
                column < widths.size() ? widths[column] : 0);
    }
    out.print("\n");
  }
}

std::string share_text(Uint128 count, Uint128 total) {
  return fmt::format("{:.3f}%", 100 * static_cast<double>(count) / static_cast<double>(total));
}

std::string span_text(std::uint64_t first, std::uint64_t last) {
  return first == last ? std::to_string(first) : fmt::format("{}-{}", first, last);
}

void write_run(TextSink& out, const CensusRun& run) {
  if (!run.window.empty()) out.print("window     {}\n", join(run.window, ","));
  out.print("version    {}\n", run.version);
}

std::string maximum_text(const DepthSummary& depth) {
  return fmt::format("{}{}", depth.maximum_is_exact ? "" : "at least ", depth.maximum);
}

std::string title_of(const Statistics::Pattern& pattern) {
  return fmt::format("{} {}", pattern.is_window ? "A window of the" : "The whole",
                     pattern.is_substitution
                         ? "substitution tiling"
                         : fmt::format("{}-way pattern", static_cast<int>(pattern.method)));
}

void write_histogram(TextSink& out, const Statistics& statistics) {
  constexpr std::size_t most_single_depths = 64;
  const bool is_long = statistics.histogram.bars.size() > most_single_depths;
  const Histogram shown = is_long ? grouped(statistics.histogram) : statistics.histogram;
  if (shown.samples != 0) {
    out.print("\nSampled histogram, from {} {}; the error is one standard error\n", shown.samples,
              statistics.unit());
  } else if (!shown.errors.empty()) {
    out.print("\nComputed histogram; each share is within about {:.1e}, and a bar with no error is counted\n",
              shown.worst_error());
  } else {
    out.print("\nExact histogram{}\n", shown.bars.size() < statistics.histogram.bars.size()
                                           ? ", grouped; --csv and --json give each depth"
                                           : "");
  }
  Table table = {{"overlap depth", statistics.unit(), "share"}};
  if (!shown.errors.empty()) table[0].emplace_back("error");
  Uint128 tallest = 0;
  for (const Bar& bar : shown.bars) tallest = std::max(tallest, bar.count);
  for (const Bar& bar : shown.bars) {
    const auto count = static_cast<double>(bar.count);
    const double error = shown.errors.empty() ? 0 : shown.errors[&bar - shown.bars.data()];
    auto& row = table.emplace_back(std::vector{
        span_text(bar.first, bar.last),
        error != 0 ? fmt::format("{:.{}e}", count, shown.samples != 0 ? 3 : 6) : fmt::format("{}", bar.count),
        share_text(bar.count, statistics.depth.count)});
    if (!shown.errors.empty()) row.push_back(fmt::format("{:.2g}", error));
    row.emplace_back(std::lround(30 * count / static_cast<double>(tallest)), '#');
  }
  write_table(out, table);
}

void write_law(TextSink& out, const Findings& findings) {
  if (findings.quantiles.empty()) return;
  const LogLayers& logs = findings.log_layers;
  if (!std::isnan(findings.skewness))
    out.print("skewness   {0:.9g} ({2})\nkurtosis   {1:.9g} ({2})\n", findings.skewness, findings.kurtosis,
              name_of(findings.shape_basis));
  for (const std::string& point : findings.deepest)
    out.print("{:<11}{}\n", &point == findings.deepest.data() ? "deepest at" : "", point);
  out.print("\nThe logarithm of the layers, {}{}\nmean       {:.9g}\nvariance   {:.9g}\n",
            name_of(logs.basis), logs.error == 0 ? "" : fmt::format(" to about {:.1e}", logs.error),
            logs.mean, logs.variance);
  if (!std::isnan(logs.skewness)) out.print("skewness   {:.9g}\n", logs.skewness);
  out.print("\nQuantiles, {}\n", name_of(findings.quantile_basis));
  Table table = {{"share", "overlap depth", "error"}};
  for (const Quantile& each : findings.quantiles)
    table.push_back({fmt::format("{:g}%", 100 * each.share), std::to_string(each.depth),
                     fmt::format("{:.2g}", each.error)});
  write_table(out, table);
  if (!findings.layer_power_sums.empty()) out.print("\nSums of the layers to a power, counted\n");
  for (std::size_t at = 0; at < findings.layer_power_sums.size(); ++at)
    out.print("{}  {}\n", at + 1, findings.layer_power_sums[at]);
}

void write_tiles_and_extras(TextSink& out, const Findings& findings) {
  const auto write = [&](const std::string& title, const Table& table) {
    if (table.size() == 1) return;
    out.print("\n{}\n", title);
    write_table(out, table);
  };
  Table showing = {{"cells shown", "tiles"}};
  for (const Uint128 tiles : findings.tiles_showing)
    showing.push_back({std::to_string(showing.size()), fmt::format("{}", tiles)});
  write("Visible tiles, counted", showing);
  Table spectrum = {{"q", "tau", "alpha", "f", "error"}};
  for (const SpectrumPoint& each : findings.multifractal)
    spectrum.push_back({fmt::format("{:.1f}", each.q), fmt::format("{:.7f}", each.tau),
                        fmt::format("{:.7f}", each.alpha), fmt::format("{:.7f}", each.dimension),
                        fmt::format("{:.0e}", each.error)});
  write("Multifractal spectrum of the limit of many iterations, computed", spectrum);
  Table patches = {{"side", "patches"}};
  for (const std::uint64_t count : findings.patches)
    patches.push_back({std::to_string(patches.size()), std::to_string(count)});
  write("Different square patches of the visible pattern, counted", patches);
  Table ink = {{"layers of ink", "share", "error"}};
  for (const InkShare& each : findings.ink)
    ink.push_back({span_text(each.first, each.last), fmt::format("{:.3f}%", 100 * each.share),
                   fmt::format("{:.3f}%", 100 * each.error)});
  write(fmt::format("Depth of ink, {}", name_of(findings.ink_basis)), ink);
}

void write_structure(TextSink& out, const Findings& findings, bool has_layers) {
  constexpr std::size_t most_rows = 20;
  const auto write = [&](const std::string& title, Table table) {
    out.print("\n{}{}\n", title, table.size() > most_rows + 1 ? "; --json gives the rest" : "");
    table.resize(std::min(table.size(), most_rows + 1));
    write_table(out, table);
  };
  Table patches = {{"share", "piece/rotation, row by row"}};
  for (const PatchCount& each :
       std::span(findings.patch_counts).first(std::min(findings.patch_counts.size(), most_rows + 1))) {
    std::string cells;
    for (std::size_t at = 0; at < std::min<std::size_t>(each.pieces.size(), 16); ++at)
      cells += fmt::format("{:>3}/{}", each.pieces[at], each.rotations[at]);
    patches.push_back(
        {fmt::format("{:.5f}%", 100 * each.share), cells + (each.pieces.size() > 16 ? " ..." : "")});
  }
  if (patches.size() > 1) write("The most frequent of the largest patches, counted", patches);
  const Correlations& correlations = findings.correlations;
  if (!correlations.offsets.empty()) {
    out.print("\nThe share of cells that look the same, {}", name_of(correlations.same_share_basis));
    if (has_layers)
      out.print("; the correlation of the layers, {}, and of their logarithm, {}",
                name_of(correlations.layers_basis), name_of(correlations.log_layers_basis));
    out.print("{}\n", correlations.error > 0 ? fmt::format(" to about {:.1e}", correlations.error) : "");
    Table table = {{"dx", "dy", "same share"}};
    if (has_layers) table[0].insert(table[0].end(), {"layers", "log layers"});
    for (const Correlation& each : std::span(correlations.offsets).subspan(correlations.offsets.size() / 2)) {
      table.push_back(
          {std::to_string(each.dx), std::to_string(each.dy), fmt::format("{:.6f}", each.same_share)});
      if (has_layers)
        table.back().insert(table.back().end(),
                            {fmt::format("{:.6f}", each.layers), fmt::format("{:.6f}", each.log_layers)});
    }
    write_table(out, table);
  }
  if (const Clusters& clusters = findings.clusters; clusters.depth >= 0) {
    Table table = {{"cells", "clusters"}};
    for (const ClusterSize& each : clusters.sizes)
      table.push_back({std::to_string(each.cells), std::to_string(each.clusters)});
    write(fmt::format("Clusters of depth {} or more, counted", clusters.depth), table);
    out.print("{} crosses from left to right, and {} from top to bottom.\n",
              clusters.crosses_across ? "One" : "None", clusters.crosses_down ? "one" : "none");
  }
  const Substitution& rule = findings.substitution;
  if (rule.kinds.empty()) return;
  Table kinds = {{"kind", "piece", "rotation", "frequency", "parts"}};
  for (const BlockKind& each : rule.kinds)
    kinds.push_back({std::to_string(kinds.size() - 1), std::to_string(each.piece),
                     std::to_string(each.rotation), frequency_text(each, rule),
                     fmt::format("{:>3}", fmt::join(each.parts, " "))});
  write(fmt::format("The {} kinds of block, counted", rule.kinds.size()), kinds);
  Table values = {{"real", "imaginary", "times", "basis"}};
  for (const Eigenvalue& each : rule.eigenvalues)
    values.push_back({fmt::format("{:.9g}", each.real), fmt::format("{:.9g}", each.imaginary),
                      std::to_string(each.multiplicity), name_of(each.basis)});
  write("The eigenvalues of their matrix", values);
}

void write_visibility(TextSink& out, const Statistics::Pattern& pattern, Uint128 cells) {
  Table pieces = {{"visible piece", "cells", "share"}};
  for (const Uint128 count : pattern.by_piece()) {
    const int piece = static_cast<int>(pieces.size()) - 1;
    pieces.push_back({piece_name(pattern.method, piece), fmt::format("{}", count), share_text(count, cells)});
  }
  Table rotations = {{"visible rotation", "cells", "share"}};
  for (const Uint128 count : pattern.by_rotation()) {
    rotations.push_back(
        {std::to_string(rotations.size() - 1), fmt::format("{}", count), share_text(count, cells)});
  }
  for (const Table& table : {pieces, rotations}) {
    out.print("\n");
    write_table(out, table);
  }
}

void write_period_table(TextSink& out, const std::vector<PeriodCount>& periods, bool is_window) {
  out.print("\nExact periods of the cells {}, in cell sides\n",
            is_window ? "in the window" : "inside the pattern");
  if (periods.back().cells == 0)
    return out.print("No cell repeats with a period of {} or less.\n", periods.back().period);
  Table table = {{"period", "repeat with it", "with no shorter one"}};
  for (const PeriodCount& row : periods)
    table.push_back(
        {std::to_string(row.period), share_text(row.cells, row.among), share_text(row.shortest, row.among)});
  write_table(out, table);
}

}  // namespace

void write_text(TextSink& out, const Statistics& statistics) {
  const DepthSummary& depth = statistics.depth;
  if (const auto& pattern = statistics.pattern) {
    out.print("{} after {} {}\n", title_of(*pattern), pattern->iterations,
              pattern->iterations == 1 ? "iteration" : "iterations");
    out.print("tiles      {}{}\n", pattern->tiles(), pattern->is_window ? " in the whole pattern" : "");
    out.print("cells      {}\narea       {:.12g}\n", depth.count, statistics.area());
    out.print("visible    {} tiles\n", statistics.findings.visible_tiles);
    if (!statistics.findings.hidden_tiles.empty())
      out.print("hidden     {} tiles\n", statistics.findings.hidden_tiles);
  } else if (const CensusRun& run = statistics.run; statistics.is_free()) {
    out.print(
        "A free rule of order {} after {} iterations, with {}-way's tile; every figure is sampled\npivots    "
        " {}, {}\n",
        run.order, run.iterations, run.method, run.pivot_x, run.pivot_y);
  } else {
    out.print("pixels     {}\nuncovered  {}\n", depth.count, statistics.uncovered);
  }
  write_run(out, statistics.run);
  if (statistics.findings.rim_error > 0)
    out.print("The rim is followed in whole blocks, so all figures are computed, to {:.1e} of the cells.\n",
              statistics.findings.rim_error);
  if (depth.count == 0) return out.print("No tile lies here.\n");
  out.print("\nOverlap depth\nmaximum    {}\nmean       {:.12g}\nvariance   {:.12g}\n", maximum_text(depth),
            depth.mean, depth.variance);
  write_law(out, statistics.findings);
  write_histogram(out, statistics);
  write_tiles_and_extras(out, statistics.findings);
  write_structure(out, statistics.findings, statistics.run.method == 5);
  if (statistics.pattern) write_visibility(out, *statistics.pattern, depth.count);
  if (statistics.pattern && statistics.pattern->periods)
    write_period_table(out, *statistics.pattern->periods, statistics.pattern->is_window);
}

void write_text(TextSink& out, const Growth& growth) {
  out.print("{}, and its overlap depth\n", title_of(growth.front().pattern.value()));
  write_run(out, growth.back().run);
  Table table = {{"iterations", "tiles", "cells", "area", "maximum", "mean", "variance", "skewness",
                  "mean of ln L", "visible tiles"}};
  const auto figure = [](double value, Basis basis) {
    return std::isnan(value)
               ? "-"
               : fmt::format("{:.6g}{}", value,
                             basis == Basis::counted ? "" : fmt::format(" ({})", name_of(basis)));
  };
  for (const Statistics& row : growth) {
    const Statistics::Pattern& pattern = row.pattern.value();
    table.push_back(
        {std::to_string(pattern.iterations), pattern.tiles(), fmt::format("{}", row.depth.count),
         fmt::format("{:.6g}", row.area()), maximum_text(row.depth), fmt::format("{:.6g}", row.depth.mean),
         fmt::format("{:.6g}", row.depth.variance), figure(row.findings.skewness, row.findings.shape_basis),
         figure(row.findings.log_layers.mean, row.findings.log_layers.basis), row.findings.visible_tiles});
  }
  write_table(out, table);
}

}  // namespace whorl::rotation
