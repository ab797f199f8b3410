#include "run/stats.hpp"

#include "analysis/cell_sums.hpp"
#include "analysis/report.hpp"
#include "analysis/store_depths.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "geometry/coordinates.hpp"
#include "job/number_table.hpp"
#include "job/output.hpp"
#include "points/point_report.hpp"
#include "run/count_depths.hpp"
#include "run/crew.hpp"
#include "run/preflight.hpp"
#include "scene/framing.hpp"
#include "scene/pattern_settings.hpp"

namespace whorl {
namespace {

const Options& subject_options() {
  static const Options options = {
      {"method", "3|5|2", "Squares, hexagons or stars (default: 3)"},
      {"iterations", "N|A..B", "0 to 60, or a range for a table of growth"},
      {"window", "X0,Y0,X1,Y1", "Count only the cells or the points in this rectangle"},
      {"size", "WxH", "Or only those that `whorl render` shows with this size and the next three options"},
      {"tile-px", "P", "As for render"},
      {"center", "X,Y", "As for render"},
      {"at-tile", "INDEX", "As for render"},
      {"exact", "", "Never sample a 5-way histogram, even if counting takes hours"}};
  return options;
}

/// How to present the statistics.
struct Presentation {
  bool as_csv = false;
  bool as_json = false;
  std::optional<Path> plot;
  IfExists if_exists = IfExists::refuse;

  template <typename Report>
  void write(TextSink& out, const Report& report) const {
    as_json ? write_json(out, report) : as_csv ? write_csv(out, report) : write_text(out, report);
  }

  template <typename... Parts>
  void draw(const Parts&... parts) const {
    if (plot) write_text_file(*plot, if_exists, [&](TextSink& svg) { write_plot(svg, parts...); });
  }
};

Presentation read_presentation(const Settings& settings) {
  Presentation presentation{switch_setting(settings, "csv"), switch_setting(settings, "json"),
                            setting(settings, "plot"),
                            switch_setting(settings, "overwrite") ? IfExists::replace : IfExists::refuse};
  if (presentation.as_csv && presentation.as_json)
    fail(Fault::usage, "--csv and --json both fill stdout; choose one");
  if (presentation.plot && extension_of(*presentation.plot) != ".svg") {
    fail(Fault::usage, "--plot is '{}'; name an SVG file, such as depth.svg", presentation.plot->string());
  }
  return presentation;
}

/// The first and the last.
std::pair<int, int> read_iterations(const Settings& settings) {
  const std::string text = setting(settings, "iterations").value_or("");
  const auto dots = text.find("..");
  if (dots == std::string::npos) return {required_iterations(settings), required_iterations(settings)};
  const auto first = parse_integer(trimmed(text.substr(0, dots)));
  const auto last = parse_integer(trimmed(text.substr(dots + 2)));
  if (!first || !last || *first < 0 || *first > *last || *last > max_iterations) {
    fail(Fault::usage, "--iterations is '{}'; use N or A..B, with 0 <= A <= B <= {}", text, max_iterations);
  }
  return {*first, *last};
}

/// Nothing for the whole pattern. Each iteration of a range gets the window of the `last`.
std::optional<BlockRange> read_window(const Settings& settings, const BlockRules& rules, int iterations,
                                      int last) {
  const Method method = rules.method();
  const bool has_view = settings.contains("size") || settings.contains("tile-px") ||
                        settings.contains("center") || settings.contains("at-tile");
  if (const auto text = setting(settings, "window")) {
    if (has_view) fail(Fault::usage, "--window and the options of a view both name a window; choose one");
    const auto [from, to] = parse_pattern_rectangle(*text, "window");
    return cells_between(method, iterations, from, to);
  }
  if (!has_view) return std::nullopt;
  if (!settings.contains("size") || !settings.contains("tile-px")) {
    fail(Fault::usage, "a view needs both --size and --tile-px; or use --window X0,Y0,X1,Y1");
  }
  Settings of_last = settings;
  of_last["iterations"] = std::to_string(last);
  Viewport view = choose_viewport(of_last, lattice_outline(rules), 0);
  if (iterations != last && !view.centre) view.centre = pattern_point(method, pivot(method, last));
  view.iterations = iterations;
  return cells_in(view);
}

void report_pattern(Team& team, const Settings& settings, const Presentation& presentation,
                    const DepthCounting& counting, TextSink& out) {
  std::optional<BlockRules> rules;
  std::pair<int, int> range;
  agree(team, [&] {
    rules.emplace(method_of(settings), Mask::shape, Layers::all);
    range = read_iterations(settings);
    read_window(settings, *rules, range.second, range.second);
  });
  const IndexTree tree(*rules);
  const bool tabulates = settings.at("iterations").find("..") != std::string::npos;
  Growth growth;
  std::optional<CellGraph> graph;
  for (int iterations = presentation.plot && !tabulates ? 0 : range.first; iterations <= range.second;
       ++iterations) {
    const auto window = read_window(settings, *rules, iterations, range.second);
    graph.emplace(tree, iterations, window.value_or(all_cells));
    growth.push_back({{{rules->method(), iterations, window.has_value(), visible_cells(*graph)}},
                      0,
                      depth_summary(*graph),
                      {}});
  }
  Statistics last = growth.back();
  if (!tabulates || presentation.plot) last.histogram = depth_histogram(team, *graph, range.second, counting);
  if (!team.leads()) return;
  presentation.draw(last, growth);
  tabulates ? presentation.write(out, growth) : presentation.write(out, last);
}

void report_points(const std::string& name, const Settings& settings, const Presentation& presentation,
                   int threads, TextSink& out) {
  const std::optional<Area> window = area_setting(settings, "window");
  std::vector<Point> points;
  read_number_table(read_input(name, {}, max_table_bytes), name == "-" ? "stdin" : name, {"x", "y"},
                    [&](std::span<const double> row) {
                      points.push_back({row[0], row[1]});
                    });
  const PointStatistics statistics = measure_points(std::move(points), window, threads);
  presentation.draw(statistics);
  presentation.write(out, statistics);
}

/// A store is a folder.
bool names_points(const std::string& operand) {
  return extension_of(without_final_slash(operand)) != ".whorl" && !std::filesystem::is_directory(operand);
}

}  // namespace

const Options& stats_options() {
  static const Options options =
      subject_options() + Options{{"csv", "", "Print the histogram, the growth or the spectrum as CSV"},
                                  {"json", "", "Print JSON"},
                                  {"plot", "FILE.svg", "Also draw them"},
                                  {"overwrite", "", "Replace an existing plot"},
                                  {"quiet", "", "Print no progress and no notes"}};
  return options;
}

void report_statistics(Team& team, const std::optional<std::string>& operand, const Settings& settings,
                       TextSink& out) {
  require_same_version(team);
  require_same_settings(team, settings);
  const int threads = fair_threads(team);
  Presentation presentation;
  agree(team, [&] {
    presentation = read_presentation(settings);
    if (presentation.plot && team.leads())
      require_writable_target(*presentation.plot, presentation.if_exists);
    for (const Option& option : subject_options()) {
      if (operand && settings.contains(option.name) && !(option.name == "window" && names_points(*operand))) {
        fail(Fault::usage, "--{} describes a pattern, and '{}' is taken for {}; leave one out", option.name,
             *operand, names_points(*operand) ? "points" : "a store");
      }
    }
  });
  const bool quiet = switch_setting(settings, "quiet");
  if (!operand)
    return report_pattern(team, settings, presentation, {threads, switch_setting(settings, "exact"), quiet},
                          out);
  if (!team.leads()) return;
  if (names_points(*operand)) return report_points(*operand, settings, presentation, threads, out);
  const Statistics statistics = store_statistics(open_store(without_final_slash(*operand)), threads, quiet);
  presentation.draw(statistics, Growth());
  presentation.write(out, statistics);
}

}  // namespace whorl
