#include <algorithm>
#include <cmath>

#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/tile.hpp"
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

std::string maximum_text(const DepthSummary& depth) {
  return fmt::format("{}{}", depth.maximum_is_exact ? "" : "at least ", depth.maximum);
}

std::string title_of(const Statistics::Pattern& pattern) {
  return fmt::format("{} {}-way pattern", pattern.is_window ? "A window of the" : "The whole",
                     static_cast<int>(pattern.method));
}

void write_histogram(TextSink& out, const Statistics& statistics) {
  constexpr std::size_t most_single_depths = 64;
  const bool is_long = statistics.histogram.bars.size() > most_single_depths;
  const Histogram shown = is_long ? grouped(statistics.histogram) : statistics.histogram;
  if (shown.samples != 0) {
    out.print("\nSampled histogram, from {} cells; the error is one standard error\n", shown.samples);
  } else {
    out.print("\nExact histogram{}\n", shown.bars.size() < statistics.histogram.bars.size()
                                           ? ", grouped; --csv and --json give each depth"
                                           : "");
  }
  Table table = {{"overlap depth", statistics.unit(), "share"}};
  if (shown.samples != 0) table[0].emplace_back("error");
  Uint128 tallest = 0;
  for (const Bar& bar : shown.bars) tallest = std::max(tallest, bar.count);
  for (const Bar& bar : shown.bars) {
    const auto count = static_cast<double>(bar.count);
    auto& row = table.emplace_back(std::vector{
        bar.first == bar.last ? std::to_string(bar.first) : fmt::format("{}-{}", bar.first, bar.last),
        shown.samples != 0 ? fmt::format("{:.3e}", count) : fmt::format("{}", bar.count),
        share_text(bar.count, statistics.depth.count)});
    if (shown.samples != 0)
      row.push_back(fmt::format("{:.1e}", standard_error(bar.count, statistics.depth.count, shown.samples)));
    row.emplace_back(std::lround(30 * count / static_cast<double>(tallest)), '#');
  }
  write_table(out, table);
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
    out.print("tiles      {}{}\n", tile_count_text(pattern->method, pattern->iterations),
              pattern->is_window ? " in the whole pattern" : "");
    out.print("cells      {}\narea       {:.12g}\n", depth.count, statistics.area());
  } else {
    out.print("pixels     {}\nuncovered  {}\n", depth.count, statistics.uncovered);
  }
  if (depth.count == 0) return out.print("No tile lies here.\n");
  out.print("\nOverlap depth\nmaximum    {}\nmean       {:.12g}\nvariance   {:.12g}\n", maximum_text(depth),
            depth.mean, depth.variance);
  write_histogram(out, statistics);
  if (statistics.pattern) write_visibility(out, *statistics.pattern, depth.count);
  if (statistics.pattern && statistics.pattern->periods)
    write_period_table(out, *statistics.pattern->periods, statistics.pattern->is_window);
}

void write_text(TextSink& out, const Growth& growth) {
  out.print("{}, and its overlap depth\n", title_of(growth.front().pattern.value()));
  Table table = {{"iterations", "tiles", "cells", "area", "maximum", "mean", "variance"}};
  for (const Statistics& row : growth) {
    const Statistics::Pattern& pattern = row.pattern.value();
    table.push_back({std::to_string(pattern.iterations), tile_count_text(pattern.method, pattern.iterations),
                     fmt::format("{}", row.depth.count), fmt::format("{:.6g}", row.area()),
                     maximum_text(row.depth), fmt::format("{:.6g}", row.depth.mean),
                     fmt::format("{:.6g}", row.depth.variance)});
  }
  write_table(out, table);
}

}  // namespace whorl::rotation
