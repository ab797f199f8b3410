#include "patterns/rotation/artwork/colour_scale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "codec/chart.hpp"
#include "image/palette.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/statistics/periods.hpp"

namespace whorl::rotation {
namespace {

/// Even in depth where there are few, and else in the logarithm of the layers.
ColourScale depth_scale(std::uint64_t least, std::uint64_t most) {
  const bool is_even = most - least < 16;
  const double span = std::log1p(static_cast<double>(most - least) / static_cast<double>(least + 1));
  const int last = is_even ? static_cast<int>(most - least) : max_colour_steps - 1;
  ColourScale scale{"Overlap depth", {}};
  for (int step = 0; step <= last; ++step) {
    const double place = static_cast<double>(step) / last;
    const auto rise =
        static_cast<std::uint64_t>(std::round(static_cast<double>(least + 1) * std::expm1(span * place)));
    const std::uint64_t depth = step == last ? most
                                : is_even    ? least + step
                                             : std::min(least + rise, most - 1);
    if (step > 0 && depth == scale.steps.back().value) continue;
    scale.steps.push_back(
        {depth, sequential_colour(place),
         depth < 1000000 ? std::to_string(depth) : fmt::format("{:.2e}", static_cast<double>(depth))});
  }
  if (least > 0) scale.steps.front().label += " or less";
  scale.steps.back().label += " or more";
  return scale;
}

/// Its values are levels, from the first at which any cell repeats.
ColourScale period_scale(Method method) {
  constexpr int colours = 8;
  const BlockRules rules(method, Mask::shape, Layers::visible);
  const std::vector<PeriodCount> periods = periods_inside(rules, rules.root_level(max_iterations));
  ColourScale scale{"Shortest period", {}};
  std::size_t level = 0;
  for (; scale.steps.size() < colours; ++level) {
    if (periods.at(level).cells == 0) continue;
    scale.steps.push_back({level,
                           sequential_colour(1 - static_cast<double>(scale.steps.size()) / (colours - 1)),
                           std::to_string(periods[level].period)});
  }
  scale.steps.push_back({level, {40, 40, 40, 255}, "longer, or none"});
  return scale;
}

}  // namespace

ColourScale colour_scale(const CellView& cells, const Viewport& view) {
  if (cells.show == Show::period) return period_scale(view.method);
  if (cells.show == Show::depth) return depth_scale(cells.least_depth, cells.most_depth);
  ColourScale scale;
  const auto add = [&](Colour colour, std::string label) {
    scale.steps.push_back({scale.steps.size(), colour, std::move(label)});
  };
  if (cells.show == Show::iteration) {
    scale.title = "Added in iteration";
    for (int iteration = 0; iteration <= view.iterations; ++iteration) {
      add(sequential_colour(static_cast<double>(iteration) / std::max(view.iterations, 1)),
          std::to_string(iteration));
    }
  } else if (cells.show == Show::rotation) {
    scale.title = "Rotation";
    const int order = order_of(view.method);
    for (int turn = 0; turn < order; ++turn)
      add(category_colour(turn, order), fmt::format("{} ({}\u00b0)", turn, turn * 360 / order));
  } else {
    scale.title = "Piece";
    const int pieces = piece_count(view.method);
    for (int piece = 0; piece < pieces; ++piece)
      add(category_colour(piece, pieces), piece_name(view.method, piece));
  }
  return scale;
}

std::string legend_of(const ColourScale& scale) {
  constexpr int top = 34;
  constexpr int line = 20;
  constexpr int most_labels = 16;
  const auto count = static_cast<int>(scale.steps.size());
  const int labels = std::min(count, most_labels);
  const double step_height = static_cast<double>(labels * line) / count;
  std::string svg = svg_sheet({180, top + labels * line + 14}) +
                    fmt::format("<text x=\"12\" y=\"21\" font-weight=\"bold\">{}</text>\n", scale.title);
  for (int step = 0; step < count; ++step) {
    svg += fmt::format(
        "<rect x=\"12\" y=\"{:.2f}\" width=\"28\" height=\"{:.2f}\" fill=\"{}\" "
        "shape-rendering=\"crispEdges\"/>\n",
        top + step * step_height, step_height + 0.01, format_background(scale.steps[step].colour));
  }
  for (int label = 0; label < labels; ++label) {
    const int step = label * (count - 1) / std::max(labels - 1, 1);
    svg += fmt::format("<text x=\"48\" y=\"{:.1f}\">{}</text>\n", top + (step + 0.5) * step_height + 4,
                       scale.steps[step].label);
  }
  return svg + "</svg>\n";
}

}  // namespace whorl::rotation
