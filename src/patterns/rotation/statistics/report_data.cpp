// CSV and JSON. They are streamed, as a histogram can have millions of bars.

#include "base/text.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/statistics/report.hpp"
#include "patterns/rotation/statistics/report_findings.hpp"

namespace whorl::rotation {
namespace {

/// `gap` goes between the fields.
void write_summary_fields(TextSink& out, const Statistics& statistics, std::string_view gap) {
  const DepthSummary& depth = statistics.depth;
  if (const auto& pattern = statistics.pattern) {
    out.print(R"("iterations": {1},{0}"tiles": "{2}",{0}"cells": "{3}",{0}"area": {4},{0})", gap,
              pattern->iterations, pattern->tiles(), depth.count, statistics.area());
  } else if (statistics.is_free()) {
    out.print(R"("method": {1},{0}"iterations": {2},{0}"points": "{3}",{0})", gap, statistics.run.method,
              statistics.run.iterations, depth.count);
  } else {
    out.print(R"("pixels": "{1}",{0}"uncovered_pixels": "{2}",{0})", gap, depth.count, statistics.uncovered);
  }
  out.print(R"("maximum": {1},{0}"maximum_is_exact": {2},{0}"mean": {3},{0}"variance": {4})", gap,
            depth.maximum, depth.maximum_is_exact, depth.mean, depth.variance);
  const auto fields = fields_of(statistics.run, statistics.findings);
  for (const auto& field : fields.items())
    out.print(R"(,{}"{}": {})", gap, field.key(), field.value().dump());
}

/// The findings as columns of a table, which are the same for every row.
std::vector<std::pair<std::string, std::string>> columns_of(const Statistics& statistics) {
  auto fields = fields_of(statistics.run, statistics.findings);
  std::vector<std::pair<std::string, std::string>> columns = {
      {"method", std::to_string(statistics.run.method)}};
  const auto add = [&](const std::string& name, const nlohmann::ordered_json& value) {
    const bool is_missing = value.is_null() || value.dump() == "null";
    columns.emplace_back(name, is_missing ? "" : value.is_string() ? value.get<std::string>() : value.dump());
  };
  for (const char* name :
       {"version", "visible_tiles", "hidden_tiles", "skewness", "kurtosis", "shape_basis", "quantile_basis"})
    add(name, fields[name]);
  for (int at = 0; at < 4; ++at) add(std::array{"x0", "y0", "x1", "y1"}[at], fields["window_edges"][at]);
  for (int at = 0; at < 6; ++at)
    add(fmt::format("layer_power_sum_{}", at + 1), fields["layer_power_sums"][at]);
  for (const char* name : {"mean", "variance", "skewness", "basis", "error"})
    add(fmt::format("log_layers_{}", name), fields["log_layers"][name]);
  for (std::size_t at = 0; at < quantile_shares.size(); ++at)
    add(fmt::format("quantile_{}", quantile_shares[at]), fields["quantiles"][at]["overlap_depth"]);
  for (const auto& each : fields["tiles_showing"])
    add("tiles_showing_" + each["cells"].dump(), each["tiles"]);
  const std::vector<std::string> point =
      split(statistics.findings.deepest.empty() ? "," : statistics.findings.deepest.front(), ',');
  columns.insert(columns.end(), {{"deepest_x", point.front()}, {"deepest_y", point.back()}});
  return columns;
}

/// A list's items are parted by spaces.
std::string csv_field(const nlohmann::ordered_json& value) {
  std::string text = replaced(value.dump(), ",", " ");
  std::erase_if(text, [](char letter) { return letter == '[' || letter == ']' || letter == '"'; });
  return text == "null" ? "" : text;
}

/// Whether there is such a table.
bool write_extra_csv(TextSink& out, const Statistics& statistics) {
  const auto fields = fields_of(statistics.run, statistics.findings);
  for (const char* name : {"multifractal", "patches", "ink", "correlation", "clusters", "kinds"}) {
    if (!fields.contains(name)) continue;
    // Only clusters can have no row.
    const auto first =
        fields[name].empty() ? nlohmann::ordered_json{{"cells", 0}, {"clusters", 0}} : fields[name][0];
    std::vector<std::string> headings;
    for (const auto& field : first.items()) headings.push_back(field.key());
    out.print("{}\n", join(headings, ","));
    for (const auto& row : fields[name]) {
      for (const std::string& heading : headings)
        out.print("{}{}", csv_field(row[heading]), heading == headings.back() ? '\n' : ',');
    }
    return true;
  }
  return false;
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
  if (write_extra_csv(out, statistics)) return;
  const Histogram& histogram = statistics.histogram;
  const bool has_errors = !histogram.errors.empty();
  const bool is_grouped = histogram.is_grouped();
  out.print("overlap_depth,{}{}{}\n", statistics.unit(), is_grouped ? ",last_overlap_depth" : "",
            has_errors ? ",standard_error" : "");
  for (const Bar& bar : histogram.bars) {
    out.print("{},{}", bar.first, bar.count);
    if (is_grouped) out.print(",{}", bar.last);
    if (has_errors) out.print(",{:.3g}", histogram.errors[&bar - histogram.bars.data()]);
    out.print("\n");
  }
}

void write_csv(TextSink& out, const Growth& growth) {
  out.print("iterations,tiles,cells,area,maximum,mean,variance");
  for (const auto& column : columns_of(growth.front())) out.print(",{}", column.first);
  out.print("\n");
  for (const Statistics& row : growth) {
    const Statistics::Pattern& pattern = row.pattern.value();
    out.print("{},{},{},{},{},{},{}", pattern.iterations, pattern.tiles(), row.depth.count, row.area(),
              row.depth.maximum_is_exact ? std::to_string(row.depth.maximum) : "", row.depth.mean,
              row.depth.variance);
    for (const auto& column : columns_of(row)) out.print(",{}", column.second);
    out.print("\n");
  }
}

void write_json(TextSink& out, const Statistics& statistics) {
  const Histogram& histogram = statistics.histogram;
  const bool is_grouped = histogram.is_grouped();
  out.print("{{\n  ");
  if (statistics.pattern) write_pattern_fields(out, *statistics.pattern);
  write_summary_fields(out, statistics, "\n  ");
  out.print(",\n  \"exact\": {},\n  \"histogram_basis\": \"{}\",\n  ", histogram.errors.empty(),
            name_of(histogram.basis()));
  if (!histogram.errors.empty())
    out.print("\"histogram_error\": {:.2g},\n  \"samples\": {},\n  ", histogram.worst_error(),
              histogram.samples);
  write_list(out, "histogram", histogram.bars.size(), [&](std::size_t index) {
    const Bar& bar = histogram.bars[index];
    out.print(R"("overlap_depth": {}, "{}": "{}")", bar.first, statistics.unit(), bar.count);
    if (is_grouped) out.print(R"(, "last_overlap_depth": {})", bar.last);
    if (!histogram.errors.empty()) out.print(R"(, "standard_error": {:.3g})", histogram.errors[index]);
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
