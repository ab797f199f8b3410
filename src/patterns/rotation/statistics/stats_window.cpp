#include "patterns/rotation/statistics/stats_window.hpp"

#include <cmath>

#include "base/error.hpp"
#include "patterns/common/survey.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/snap.hpp"
#include "patterns/rotation/prototile/framing.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {
namespace {

std::vector<std::string> edges_of(Method method, LatticePoint origin, const BlockRange& cells) {
  std::vector<std::string> edges;
  for (const LatticePoint block : {cells.first, cells.last + LatticePoint{1, 1}}) {
    for (const std::string& edge :
         coordinates_text(method, origin + block, 6, {is_triangular(method) ? -1 : 0, 0}))
      edges.push_back(Decimal::parse(edge).value().text());
  }
  return edges;
}

}  // namespace

StatsWindow window_around(const AskedPattern& pattern, int iterations) {
  const Method method = pattern.rules.method();
  const Offset reach = pattern_reach(method, Mask::shape, iterations);
  const LatticePoint half{std::llround(reach.x / lattice_pitch(method).x),
                          std::llround(reach.y / lattice_pitch(method).y)};
  const BlockRange cells{LatticePoint{is_triangular(method) ? 1 : 0, 0} - half, half - LatticePoint{1, 1}};
  return {cells, edges_of(method, pattern.origin(iterations), cells)};
}

Options window_view_options() {
  return in_group("Or the cells that `whorl render` would show",
                  {size_option.described("The image's size"), tile_px_option.described(tile_px_option.help),
                   center_option, at_tile_option, snap_option.described("As --snap moves the view")});
}

std::optional<StatsWindow> read_window(const OptionValues& values, const AskedPattern& pattern,
                                       int iterations, int last) {
  const Method method = pattern.rules.method();
  const LatticePoint origin = pattern.origin(iterations);
  const bool has_view = std::ranges::any_of(window_view_options(),
                                            [&](const AnyOption& option) { return values.is_set(option); });
  if (values.among({window_option, disc_option, polygon_option}).all().size() + (has_view ? 1 : 0) > 1)
    fail(Fault::usage,
         "two of --window, --disc, --polygon and the options of a view both name a window; choose one");
  if (const auto text = values.given(window_option)) {
    const auto [from, to] = parse_pattern_rectangle(*text, "window");
    return {
        {cells_between(method, origin, from, to), {from.x.text(), from.y.text(), to.x.text(), to.y.text()}}};
  }
  if (values.has(disc_option) || values.has(polygon_option)) {
    const CellRegion region = values.has(disc_option)
                                  ? CellRegion::disc(method, origin, values.get(disc_option))
                                  : CellRegion::polygon(method, origin, values.get(polygon_option));
    return {{region.bounds(), edges_of(method, origin, region.bounds()), region}};
  }
  if (!has_view) return std::nullopt;
  if (!values.has(size_option) || !values.has(tile_px_option)) {
    fail(Fault::usage, "a view needs both --size and --tile-px; or use --window X0,Y0,X1,Y1");
  }
  OptionValues of_last = values;
  of_last.set(iterations_option.name, std::to_string(last));
  OptionReader options(of_last);
  Outline outline = lattice_outline(pattern.rules);
  outline.is_substitution = pattern.is_substitution;
  const Viewport view = choose_viewport(options, outline, 0);
  const BlockRange cells = cells_in(values.get(snap_option) ? snapped(view) : view);
  const LatticePoint shift = pattern.origin(last) - origin;
  return {{{cells.first + shift, cells.last + shift}, edges_of(method, pattern.origin(last), cells)}};
}

}  // namespace whorl::rotation
