#include "patterns/rotation/statistics/ink_depth.hpp"

#include <cmath>
#include <numbers>

#include "base/pipeline.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/period_automaton.hpp"
#include "patterns/rotation/prototile/options.hpp"
#include "patterns/rotation/prototile/prototile_picture.hpp"
#include "patterns/rotation/statistics/count_depths.hpp"

namespace whorl::rotation {
namespace {

constexpr int points_per_cell = 1 << 16;
constexpr std::int64_t most_inked_cells = 1 << 18;

/// The share of a cell on which just the placements with these bits have ink.
struct InkedPart {
  unsigned places = 0;
  double share = 0;
};

std::vector<InkedPart> inked_parts(const CellGraph& graph, const Prototile& prototile, LayoutId layout) {
  const BlockRules& rules = graph.tree().rules();
  const Method method = rules.method();
  const bool is_flipped = lies_mirrored(rules, layout);
  std::array<int, 1 << max_places> points{};
  for (int point = 0; point < points_per_cell; ++point) {
    // The golden ratio spreads them evenly, in lines that no drawing follows.
    double u = std::fmod((point + 0.5) * std::numbers::phi, 1);
    double v = (point + 0.5) / points_per_cell;
    if (is_triangular(method)) {
      v = std::sqrt(v);
      u = (2 * u - 1) * v;
      if (is_flipped) v = 1 - v;
    }
    unsigned places = 0;
    for (int place = 0; place < max_places; ++place) {
      if ((graph.covering(layout) >> place & 1) != 0 &&
          prototile.at(offset_in_tile(method, rules.layouts()[layout][place], u, v), 0.5).alpha >= 0.5F)
        places |= 1U << place;
    }
    ++points[places];
  }
  std::vector<InkedPart> parts;
  for (unsigned places = 0; places < points.size(); ++places)
    if (points[places] > 0) parts.push_back({places, static_cast<double>(points[places]) / points_per_cell});
  return parts;
}

}  // namespace

Options ink_picture_options() {
  return without(prototile_options(), {opacity_option, mask_option});
}

void measure_ink(const Context& context, const CellGraph& graph, const OptionValues& values,
                 Findings& findings) {
  OptionReader options(values.among(ink_picture_options() + Options{method_option}), context);
  const Prototile prototile = read_prototile(options, adjusted(load_prototile(options).picture, options));
  for (const std::string& warning : options.warnings({})) context.warn(warning);
  std::map<LayoutId, std::vector<InkedPart>> parts;
  for (const CellGraph::Node& cell : graph.nodes(0)) parts[cell.layout];
  run_in_parallel(context, std::ssize(parts), [&](int /*thread*/, std::int64_t at) {
    const auto entry = std::next(parts.begin(), at);
    entry->second = inked_parts(graph, prototile, entry->first);
  });

  std::map<std::uint64_t, double> areas;
  double cells = 0;
  const auto add = [&](LayoutId layout, const PlaceCounts& counts, double weight) {
    for (const InkedPart& part : parts[layout])
      areas[group_of(layers_of(counts, part.places)).first] += weight * part.share;
    cells += weight;
  };
  const bool duplicates = has_duplicate_tiles(graph.tree().rules().method());
  if (duplicates) {
    visit_cells(graph, most_inked_cells,
                [&](LayoutId layout, const PlaceCounts& counts) { add(layout, counts, 1); });
  } else {
    for (const CellGraph::Node& cell : graph.nodes(0))
      add(cell.layout, graph.top_counts(cell), static_cast<double>(cell.blocks));
  }
  const bool is_sampled = duplicates && graph.cells() > most_inked_cells;
  findings.ink_basis = is_sampled ? Basis::sampled : Basis::computed;
  for (const auto& [layers, area] : areas) {
    // Random points would have this standard error, and even ones have less.
    const double share = std::min(area / cells, 1.0);
    findings.ink.push_back(
        {layers, group_of(layers).last, share,
         std::sqrt(share * (1 - share) * (1.0 / points_per_cell + (is_sampled ? 1 / cells : 0)))});
  }
}

}  // namespace whorl::rotation
