#include "patterns/rotation/statistics/stats_window.hpp"

#include "base/error.hpp"
#include "patterns/common/survey.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/snap.hpp"
#include "patterns/rotation/prototile/framing.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {

Options window_view_options() {
  return in_group("Or the cells that `whorl render` would show",
                  {size_option.described("The image's size"), tile_px_option.described(tile_px_option.help),
                   center_option, at_tile_option, snap_option.described("As --snap moves the view")});
}

std::optional<StatsWindow> read_window(const OptionValues& values, const BlockRules& rules, int iterations,
                                       int last) {
  const Method method = rules.method();
  const bool has_view = std::ranges::any_of(window_view_options(),
                                            [&](const AnyOption& option) { return values.is_set(option); });
  if (const auto text = values.given(window_option)) {
    if (has_view) fail(Fault::usage, "--window and the options of a view both name a window; choose one");
    const auto [from, to] = parse_pattern_rectangle(*text, "window");
    return {{cells_between(method, iterations, from, to),
             {from.x.text(), from.y.text(), to.x.text(), to.y.text()}}};
  }
  if (!has_view) return std::nullopt;
  if (!values.has(size_option) || !values.has(tile_px_option)) {
    fail(Fault::usage, "a view needs both --size and --tile-px; or use --window X0,Y0,X1,Y1");
  }
  OptionValues of_last = values;
  of_last.set(iterations_option.name, std::to_string(last));
  OptionReader options(of_last);
  const Viewport view = choose_viewport(options, lattice_outline(rules), 0);
  const BlockRange cells = cells_in(values.get(snap_option) ? snapped(view) : view);
  const auto edge = [&](LatticePoint block) {
    const auto [x, y] =
        coordinates_text(method, pivot(method, last) + block, 6, {is_triangular(method) ? -1 : 0, 0});
    return std::array{Decimal::parse(x).value().text(), Decimal::parse(y).value().text()};
  };
  const auto [x0, y0] = edge(cells.first);
  const auto [x1, y1] = edge(cells.last + LatticePoint{1, 1});
  const LatticePoint shift = pivot(method, last) - pivot(method, iterations);
  return {{{cells.first + shift, cells.last + shift}, {x0, y0, x1, y1}}};
}

}  // namespace whorl::rotation
