#include "patterns/rotation/statistics/depth_survey.hpp"

#include <numeric>
#include "base/big_integer.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "job/output.hpp"
#include "patterns/rotation/free/free_painter.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/prototile/options.hpp"
#include "patterns/rotation/statistics/cell_listing.hpp"
#include "patterns/rotation/statistics/count_depths.hpp"
#include "patterns/rotation/statistics/ink_depth.hpp"
#include "patterns/rotation/statistics/law/computed_histogram.hpp"
#include "patterns/rotation/statistics/law/law_shape.hpp"
#include "patterns/rotation/statistics/patches.hpp"
#include "patterns/rotation/statistics/periods.hpp"
#include "patterns/rotation/statistics/report.hpp"
#include "patterns/rotation/statistics/stats_window.hpp"
#include "patterns/rotation/statistics/structure.hpp"

namespace whorl::rotation {
namespace {

const Option growth_option{iterations_option.name, text_value("N|A..B"),
                           "0 to 60, or a range for a table of growth"};
const Option exact_option{"exact", flag_value(), "Count a 5-way histogram, even if that takes hours"};

const Option periods_option{"periods", flag_value(),
                            "Also give the share of the cells that repeat with each period"};

const Option multifractal_option{"multifractal", flag_value(),
                                 "Also give the multifractal spectrum of the 5-way depths"};
const Option patches_option{"patches", integer_value("K", 1, 16),
                            "Also count the different patches of up to K x K cells"};
const Option correlation_option{"correlation", integer_value("R", 1, 32),
                                "Also give how alike cells are at each offset of up to R cells"};
const Option clusters_option{"clusters", integer_value("DEPTH", 0, std::numeric_limits<std::int64_t>::max()),
                             "Also give the sizes of the connected regions that are at least so deep"};
const Option substitution_option{
    "substitution", flag_value(),
    "Also give the kinds of block, their frequencies and the eigenvalues of their matrix"};
const Option ink_option{"ink", flag_value(),
                        "Also give the depth of the prototile's ink, as --prototile does"};

Options free_pivot_options() {
  return in_group("Or a free rule", without(free_rule_options(), {iterations_option}));
}

Options extra_options() {
  return Options{periods_option,  multifractal_option, patches_option, correlation_option,
                 clusters_option, substitution_option, ink_option} +
         ink_picture_options();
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

bool tabulates(const OptionValues& values) {
  return values.get(growth_option).find("..") != std::string::npos;
}

/// What the graph's nodes tell.
Statistics count_structure(const Context& context, const AskedPattern& pattern, const CellGraph& graph,
                           int iterations, const std::optional<StatsWindow>& window) {
  const Method method = graph.tree().rules().method();
  Statistics statistics{
      {{method, iterations, window.has_value(), visible_cells(graph)}}, 0, depth_summary(graph), {}};
  statistics.run = {program_version(), static_cast<int>(method), iterations,
                    window ? window->edges : std::vector<std::string>()};
  Findings& findings = statistics.findings;
  if (window && window->region && graph.cells() > 0)
    findings.rim_error = window->region->doubtful_cells() / static_cast<double>(graph.cells());
  statistics.pattern.value().is_substitution = pattern.is_substitution;
  // Each cell of the substitution is a tile.
  findings.tiles_showing =
      pattern.is_substitution ? std::vector{graph.cells()} : tiles_by_cells_shown(context, graph);
  findings.visible_tiles = fmt::format(
      "{}", std::accumulate(findings.tiles_showing.begin(), findings.tiles_showing.end(), Uint128{0}));
  if (!pattern.is_substitution && is_whole(graph, iterations))
    findings.hidden_tiles =
        (big_power(order_of(method), iterations) - BigInteger(findings.visible_tiles)).str();
  for (const LatticePoint block : statistics.depth.deepest) {
    const auto [x, y] =
        coordinates_text(method, pattern.origin(iterations) + block, 6, {is_triangular(method) ? 0 : 1, 1});
    findings.deepest.push_back(fmt::format("{},{}", x, y));
  }
  return statistics;
}

/// The figures of the law of the depths. A row of a table has no histogram, so it takes a quick one of its
/// own.
void add_law(const Context& context, const CellGraph& graph, Statistics& statistics,
             std::optional<SmoothLaw>& law) {
  if (graph.cells() == 0) return;
  const int iterations = statistics.run.iterations;
  const Histogram& histogram = statistics.histogram;
  Findings& findings = statistics.findings;
  if (!histogram.bars.empty() && histogram.basis() != Basis::computed)
    return describe_law(histogram, findings);
  if (!has_duplicate_tiles(graph.tree().rules().method()))
    return describe_law(depths_without_duplicates(graph).histogram(), findings);
  if (!is_whole(graph, iterations)) {
    return describe_law(graph.cells() <= 1 << 20 ? count_depths(context, graph).histogram()
                                                 : sample_depths(context, graph, 1 << 15),
                        findings);
  }
  if (iterations < first_computed_iterations) {
    SoloTeam alone;
    return describe_law(depth_histogram(context.silent(), alone, graph, iterations, Effort::any, law),
                        findings);
  }
  if (!law) law.emplace(context);
  sum_five_way_powers(iterations, findings);
  findings.log_layers = computed_log_layers(iterations);
  findings.quantiles = computed_quantiles(*law, iterations);
  findings.quantile_basis = Basis::computed;
}

void add_extras(const Context& context, const AskedPattern& pattern, const CellGraph& graph,
                const OptionValues& values, const std::optional<StatsWindow>& window,
                Statistics& statistics) {
  if (values.get(periods_option)) {
    statistics.pattern.value().periods =
        window ? periods_in(graph, window->cells) : periods_inside(graph.tree().rules(), graph.top_level());
  }
  if (values.get(multifractal_option)) statistics.findings.multifractal = multifractal_spectrum();
  if (const auto side = values.find(patches_option))
    count_patches(context, graph, static_cast<int>(*side), statistics.findings);
  const int iterations = statistics.run.iterations;
  const StatsWindow bounds = window ? *window : window_around(pattern, iterations);
  if (const auto depth = values.find(clusters_option))
    statistics.findings.clusters = find_clusters(list_cells(context, graph.tree(), iterations, bounds.cells,
                                                            false, bounds.region ? &*bounds.region : nullptr),
                                                 *depth);
  if (const auto reach = values.find(correlation_option))
    statistics.findings.correlations =
        find_correlations(context, graph, iterations, bounds, !window, static_cast<int>(*reach));
  if (values.get(substitution_option)) statistics.findings.substitution = substitution_of(pattern.rules);
  if (values.get(ink_option) || !values.among(ink_picture_options()).all().empty())
    measure_ink(context, graph, values, statistics.findings);
}

bool has_extras(const OptionValues& values) {
  return std::ranges::any_of(extra_options(), [&](const AnyOption& option) { return values.is_set(option); });
}

/// The plot then shows that, and not the growth.
bool has_structure(const OptionValues& values) {
  return values.has(correlation_option) || values.has(clusters_option) || values.has(patches_option);
}

bool names_free_rule(const OptionValues& values) {
  return !values.among(free_pivot_options()).all().empty();
}

/// Collective. The pattern after each iteration that the request needs. Only the last can have a histogram.
Growth measure_growth(const Context& context, Team& team, const StatsRequest& request, bool needs_histogram) {
  const OptionValues& values = request.values;
  std::optional<AskedPattern> pattern;
  std::pair<int, int> range;
  Growth growth;
  agree(team, [&] {
    if (names_free_rule(values)) {
      values.refuse(extra_options() + window_view_options() +
                        Options{exact_option, disc_option, polygon_option, lattice_option},
                    "with a free rule, which has no cells");
      if (team.leads()) growth = {free_rule_statistics(context, values)};
      return;
    }
    pattern.emplace(values);
    range = read_iterations(values);
    if (tabulates(values)) values.refuse(extra_options(), "with a range of iterations");
    if (!has_duplicate_tiles(pattern->rules.method()))
      values.refuse({multifractal_option}, "without --method 5, as only its depths grow");
    read_window(values, *pattern, range.second, range.second);
  });
  if (!pattern) return growth;
  const IndexTree tree(pattern->rules);
  const Effort effort = values.get(exact_option) ? Effort::any
                        : has_extras(values)     ? Effort::slight
                                                 : Effort::usual;
  std::optional<SmoothLaw> law;
  for (int iterations = request.plot && !tabulates(values) && !has_structure(values) ? 0 : range.first;
       iterations <= range.second; ++iterations) {
    const bool is_last = iterations == range.second;
    const auto window = read_window(values, *pattern, iterations, range.second);
    const CellGraph graph(tree, iterations, window ? window->cells : all_cells,
                          window && window->region ? &*window->region : nullptr);
    Statistics& statistics = growth.emplace_back();
    agree(team, [&] {
      if (!team.leads()) return;
      statistics = count_structure(context, *pattern, graph, iterations, window);
      if (is_last) add_extras(context, *pattern, graph, values, window, statistics);
    });
    if (is_last && needs_histogram)
      statistics.histogram = depth_histogram(context, team, graph, iterations, effort, law);
    if (team.leads() && (tabulates(values) || (is_last && needs_histogram)))
      add_law(context, graph, statistics, law);
  }
  return growth;
}

void report_pattern(const Context& context, Team& team, const StatsRequest& request, TextSink& out) {
  const bool is_table = tabulates(request.values);
  // In a CSV, the table of an extra takes the place of the histogram, which can take long.
  const bool lists_extra = request.as_csv && has_extras(request.values);
  const Growth growth = measure_growth(context, team, request, request.plot || !(is_table || lists_extra));
  if (!team.leads()) return;
  request.draw(context, growth.back(),
               growth.back().pattern && !has_structure(request.values) ? growth : Growth());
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
  const AskedPattern pattern(values);
  const int iterations = required_iterations(options);
  if (pattern.is_substitution)
    values.refuse({index_option}, "with the substitution, whose tiles have no index");
  const StatsWindow window =
      read_window(values, pattern, iterations, iterations).value_or(window_around(pattern, iterations));
  CellTable table = list_cells(context, IndexTree(pattern.rules), iterations, window.cells,
                               values.get(index_option), window.region ? &*window.region : nullptr);
  std::tie(table.x, table.y) =
      std::tuple_cat(coordinates_text(pattern.rules.method(), pattern.origin(iterations) + window.cells.first,
                                      12, {table.has_triangles ? 0 : 1, 1}));
  return table;
}

Survey pattern_survey() {
  return {Survey::Subject::pattern,
          Options{method_option, lattice_option, growth_option, exact_option, window_option, disc_option,
                  polygon_option} +
              window_view_options() + free_pivot_options() + in_group("On request", extra_options()),
          report_pattern};
}

OptionValues options_to_survey(const Plan& plan, const OptionValues& job, const OptionValues& flags) {
  OptionValues settled = OptionValues(plan.job.settings).over(plan.job.defaults, {});
  const PixelSize size = plan.job.shape.size;
  settled.set(size_option.name, fmt::format("{}x{}", size.width, size.height));
  Options taken = Options{method_option, iterations_option} + free_pivot_options();
  if (names_free_rule(settled) && !flags.has(window_option)) {
    const double x = std::stod(plan.camera.x);
    const double y = std::stod(plan.camera.y);
    const Offset half{static_cast<double>(size.width) / 2 / plan.camera.scale,
                      static_cast<double>(size.height) / 2 / plan.camera.scale};
    settled.set(window_option.name,
                fmt::format("{:f},{:f},{:f},{:f}", x - half.x, y - half.y, x + half.x, y + half.y));
    taken.push_back(window_option);
  } else if (flags.among({window_option, disc_option, polygon_option}).all().empty() && !plan.is_endless) {
    taken = taken + without(window_view_options(), {at_tile_option});
  }
  const OptionValues picture = job.among(flags.get(ink_option) ? ink_picture_options() : Options());
  return flags.over(picture.over(settled.among(taken), {}), window_view_options());
}

Survey store_survey() {
  return {Survey::Subject::store, {}, report_store};
}

}  // namespace whorl::rotation
