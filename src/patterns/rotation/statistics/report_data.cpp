// CSV and JSON. They are streamed, as a histogram can have millions of bars, and they hold no user's text.

#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/tile.hpp"
#include "patterns/rotation/statistics/report.hpp"

namespace whorl::rotation {
namespace {

/// `gap` goes between the fields.
void write_summary_fields(TextSink& out, const Statistics& statistics, std::string_view gap) {
  const DepthSummary& depth = statistics.depth;
  if (const auto& pattern = statistics.pattern) {
    out.print(R"("iterations": {1},{0}"tiles": "{2}",{0}"cells": "{3}",{0}"area": {4},{0})", gap,
              pattern->iterations, tile_count_text(pattern->method, pattern->iterations), depth.count,
              statistics.area());
  } else {
    out.print(R"("pixels": "{1}",{0}"uncovered_pixels": "{2}",{0})", gap, depth.count, statistics.uncovered);
  }
  out.print(R"("maximum": {1},{0}"maximum_is_exact": {2},{0}"mean": {3},{0}"variance": {4})", gap,
            depth.maximum, depth.maximum_is_exact, depth.mean, depth.variance);
}

void write_pattern_fields(TextSink& out, const Statistics::Pattern& pattern) {
  out.print("\"method\": {},\n  \"window\": {},\n  ", static_cast<int>(pattern.method), pattern.is_window);
}

/// An object a line.
void write_list(TextSink& out, std::string_view name, std::size_t size,
                const std::function<void(std::size_t)>& write_fields) {
  out.print("\"{}\": [", name);
  for (std::size_t index = 0; index < size; ++index) {
    out.print("{}\n    {{", index == 0 ? "" : ",");
    write_fields(index);
    out.print("}}");
  }
  out.print("\n  ]");
}

void write_visibility(TextSink& out, const Statistics::Pattern& pattern) {
  const std::vector<Uint128> pieces = pattern.by_piece();
  const std::vector<Uint128> rotations = pattern.by_rotation();
  out.print(",\n  ");
  write_list(out, "pieces", pieces.size(), [&](std::size_t piece) {
    out.print(R"("piece": {}, "name": "{}", "cells": "{}")", piece,
              piece_name(pattern.method, static_cast<int>(piece)), pieces[piece]);
  });
  out.print(",\n  ");
  write_list(out, "rotations", rotations.size(), [&](std::size_t rotation) {
    out.print(R"("rotation": {}, "cells": "{}")", rotation, rotations[rotation]);
  });
  out.print(",\n  ");
  write_list(out, "visible", pieces.size() * rotations.size(), [&](std::size_t index) {
    const std::size_t piece = index / rotations.size();
    const std::size_t rotation = index % rotations.size();
    out.print(R"("piece": {}, "rotation": {}, "cells": "{}")", piece, rotation,
              pattern.visible[piece][rotation]);
  });
}

double share_of(Uint128 count, Uint128 total) {
  return static_cast<double>(static_cast<long double>(count) / static_cast<long double>(total));
}

void write_periods(TextSink& out, const std::vector<PeriodCount>& periods) {
  out.print(",\n  ");
  write_list(out, "periods", periods.size(), [&](std::size_t index) {
    const PeriodCount& row = periods[index];
    out.print(R"("period": {}, "share": {}, "shortest_share": {}, "cells": "{}", "among": "{}")", row.period,
              share_of(row.cells, row.among), share_of(row.shortest, row.among), row.cells, row.among);
  });
}

}  // namespace

void write_csv(TextSink& out, const Statistics& statistics) {
  if (statistics.pattern && statistics.pattern->periods) {
    out.print("period,share,shortest_share,cells,among\n");
    for (const PeriodCount& row : *statistics.pattern->periods) {
      out.print("{},{},{},{},{}\n", row.period, share_of(row.cells, row.among),
                share_of(row.shortest, row.among), row.cells, row.among);
    }
    return;
  }
  const Histogram& histogram = statistics.histogram;
  const bool is_sampled = histogram.samples != 0;
  const bool is_grouped = histogram.is_grouped();
  out.print("overlap_depth,{}{}{}\n", statistics.unit(), is_grouped ? ",last_overlap_depth" : "",
            is_sampled ? ",standard_error" : "");
  for (const Bar& bar : histogram.bars) {
    out.print("{},{}", bar.first, bar.count);
    if (is_grouped) out.print(",{}", bar.last);
    if (is_sampled)
      out.print(",{:.3g}", standard_error(bar.count, statistics.depth.count, histogram.samples));
    out.print("\n");
  }
}

void write_csv(TextSink& out, const Growth& growth) {
  out.print("iterations,tiles,cells,area,maximum,mean,variance\n");
  for (const Statistics& row : growth) {
    const Statistics::Pattern& pattern = row.pattern.value();
    out.print("{},{},{},{},{},{},{}\n", pattern.iterations,
              tile_count_text(pattern.method, pattern.iterations), row.depth.count, row.area(),
              row.depth.maximum_is_exact ? std::to_string(row.depth.maximum) : "", row.depth.mean,
              row.depth.variance);
  }
}

void write_json(TextSink& out, const Statistics& statistics) {
  const Histogram& histogram = statistics.histogram;
  const bool is_grouped = histogram.is_grouped();
  out.print("{{\n  ");
  if (statistics.pattern) write_pattern_fields(out, *statistics.pattern);
  write_summary_fields(out, statistics, "\n  ");
  out.print(",\n  \"exact\": {},\n  ", histogram.samples == 0);
  if (histogram.samples != 0) out.print("\"samples\": {},\n  ", histogram.samples);
  write_list(out, "histogram", histogram.bars.size(), [&](std::size_t index) {
    const Bar& bar = histogram.bars[index];
    out.print(R"("overlap_depth": {}, "{}": "{}")", bar.first, statistics.unit(), bar.count);
    if (is_grouped) out.print(R"(, "last_overlap_depth": {})", bar.last);
    if (histogram.samples == 0) return;
    out.print(R"(, "standard_error": {:.3g})",
              standard_error(bar.count, statistics.depth.count, histogram.samples));
  });
  if (statistics.pattern) write_visibility(out, *statistics.pattern);
  if (statistics.pattern && statistics.pattern->periods) write_periods(out, *statistics.pattern->periods);
  out.print("\n}}\n");
}

void write_json(TextSink& out, const Growth& growth) {
  out.print("{{\n  ");
  write_pattern_fields(out, growth.front().pattern.value());
  write_list(out, "growth", growth.size(),
             [&](std::size_t row) { write_summary_fields(out, growth[row], " "); });
  out.print("\n}}\n");
}

}  // namespace whorl::rotation
