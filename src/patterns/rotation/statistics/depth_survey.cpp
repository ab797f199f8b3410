#include "patterns/rotation/statistics/depth_survey.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "job/output.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/prototile/framing.hpp"
#include "patterns/rotation/prototile/options.hpp"
#include "patterns/rotation/statistics/count_depths.hpp"
#include "patterns/rotation/statistics/periods.hpp"
#include "patterns/rotation/statistics/report.hpp"

namespace whorl::rotation {
namespace {

const Option growth_option{iterations_option.name, text_value("N|A..B"),
                           "0 to 60, or a range for a table of growth"};
const Option exact_option{"exact", flag_value(),
                          "Never sample a 5-way histogram, even if counting takes hours"};

const Option periods_option{"periods", flag_value(),
                            "Also give the share of the cells that repeat with each period"};

Options window_view_options() {
  return in_group("Or the cells that `whorl render` would show",
                  {size_option.described("The image's size"), tile_px_option.described(tile_px_option.help),
                   center_option, at_tile_option});
}

/// The first and the last.
std::pair<int, int> read_iterations(const OptionValues& values) {
  const std::string text = values.get(growth_option);
  const auto dots = text.find("..");
  if (dots == std::string::npos) {
    OptionReader options(values);
    const int only = required_iterations(options);
    return {only, only};
  }
  const auto first = parse_integer(trimmed(text.substr(0, dots)));
  const auto last = parse_integer(trimmed(text.substr(dots + 2)));
  if (!first || !last || *first < 0 || *first > *last || *last > max_iterations) {
    fail(Fault::usage, "--iterations is '{}'; use N or A..B, with 0 <= A <= B <= {}", text, max_iterations);
  }
  return {*first, *last};
}

/// Nothing for the whole pattern. Each iteration of a range gets the window of the `last`.
std::optional<BlockRange> read_window(const OptionValues& values, const BlockRules& rules, int iterations,
                                      int last) {
  const Method method = rules.method();
  const bool has_view =
      std::ranges::any_of(window_view_options(), [&](const AnyOption& option) { return values.has(option); });
  if (const auto text = values.given(window_option)) {
    if (has_view) fail(Fault::usage, "--window and the options of a view both name a window; choose one");
    const auto [from, to] = parse_pattern_rectangle(*text, "window");
    return cells_between(method, iterations, from, to);
  }
  if (!has_view) return std::nullopt;
  if (!values.has(size_option) || !values.has(tile_px_option)) {
    fail(Fault::usage, "a view needs both --size and --tile-px; or use --window X0,Y0,X1,Y1");
  }
  OptionValues of_last = values;
  of_last.set(iterations_option.name, std::to_string(last));
  OptionReader options(of_last);
  Viewport view = choose_viewport(options, lattice_outline(rules), 0);
  if (iterations != last && !view.centre) view.centre = pattern_point(method, pivot(method, last));
  view.iterations = iterations;
  return cells_in(view);
}

bool tabulates(const OptionValues& values) {
  return values.get(growth_option).find("..") != std::string::npos;
}

/// Collective. The pattern after each iteration that the request needs. Only the last can have a histogram.
Growth measure_growth(const Context& context, Team& team, const StatsRequest& request, bool needs_histogram) {
  const OptionValues& values = request.values;

  std::optional<BlockRules> rules;
  std::pair<int, int> range;
  std::optional<BlockRange> window;
  agree(team, [&] {
    rules.emplace(values.get(method_option), Mask::shape, Layers::all);
    range = read_iterations(values);
    if (tabulates(values)) values.refuse({periods_option}, "with a range of iterations");
    read_window(values, *rules, range.second, range.second);
  });
  const IndexTree tree(*rules);
  Growth growth;
  std::optional<CellGraph> graph;
  for (int iterations = request.plot && !tabulates(values) ? 0 : range.first; iterations <= range.second;
       ++iterations) {
    window = read_window(values, *rules, iterations, range.second);
    graph.emplace(tree, iterations, window.value_or(all_cells));
    growth.push_back({{{rules->method(), iterations, window.has_value(), visible_cells(*graph)}},
                      0,
                      depth_summary(*graph),
                      {}});
  }
  if (needs_histogram)
    growth.back().histogram = depth_histogram(context, team, *graph, range.second, values.get(exact_option));
  if (values.get(periods_option) && team.leads()) {
    growth.back().pattern.value().periods =
        window ? periods_in(*graph, *window) : periods_inside(*rules, graph->top_level());
  }
  return growth;
}

void report_pattern(const Context& context, Team& team, const StatsRequest& request, TextSink& out) {
  const bool is_table = tabulates(request.values);
  // The CSV of periods has no histogram, which can take long.
  const bool lists_periods = request.as_csv && request.values.get(periods_option);
  const Growth growth = measure_growth(context, team, request, request.plot || !(is_table || lists_periods));
  if (!team.leads()) return;
  request.draw(context, growth.back(), growth);
  is_table ? request.print(out, growth) : request.print(out, growth.back());
}

void report_store(const Context& context, Team& team, const StatsRequest& request, TextSink& out) {
  const Statistics statistics = store_statistics(context, team, without_final_slash(request.file));
  if (!team.leads()) return;
  request.draw(context, statistics, Growth());
  request.print(out, statistics);
}

}  // namespace

Statistics pattern_statistics(const Context& context, Team& team, const StatsRequest& request) {
  if (tabulates(request.values)) fail(Fault::usage, "--iterations is a range; ask for one count at a time");
  return std::move(measure_growth(context, team, request, true).back());
}

CellTable cells_of_window(const Context& context, const OptionValues& values) {
  OptionReader options(values);
  const BlockRules rules(options.get(method_option), Mask::shape, Layers::all);
  const int iterations = required_iterations(options);
  const auto window = read_window(values, rules, iterations, iterations);
  if (!window) fail(Fault::usage, "no window is named; add --window X0,Y0,X1,Y1");
  return list_cells(context, IndexTree(rules), iterations, *window);
}

Survey pattern_survey() {
  return {Survey::Subject::pattern,
          Options{method_option, growth_option, exact_option, periods_option, window_option} +
              window_view_options(),
          report_pattern};
}

Survey store_survey() {
  return {Survey::Subject::store, {}, report_store};
}

}  // namespace whorl::rotation
