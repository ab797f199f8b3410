#include "analysis/probe.hpp"

#include "base/error.hpp"
#include "geometry/coordinates.hpp"
#include "geometry/facet.hpp"
#include "geometry/stack.hpp"
#include "scene/pattern_settings.hpp"

namespace whorl {

const Options& probe_options() {
  static const Options options = {
      {"method", "3|5|2", "Squares, hexagons or stars (default: 3)"},
      {"iterations", "N", "0 to 60"},
      {"at", "X,Y", "The point, in pattern coordinates of any length"},
      {"top", "N", "How many tiles to list (default: 6)"},
      {"layer", "K", "The first tile to list, where 0 is the top (default: 0)"},
      {"mask", "shape|none", "Whether a tile is its shape or its whole box (default: shape)"},
      {"json", "", "Print JSON"}};
  return options;
}

void probe(const Settings& settings, TextSink& out) {
  const Method method = method_of(settings);
  const int iterations = required_iterations(settings);
  const auto at = setting(settings, "at");
  if (!at) fail(Fault::usage, "no point is named; add --at X,Y");
  const BlockPoint point = locate(method, iterations, parse_pattern_point(*at, "at"));
  const std::uint64_t first = layer_of(settings).value_or(0);
  const std::uint64_t count = integer_setting(settings, "top", 0, 1000000).value_or(6);
  const bool as_json = switch_setting(settings, "json");

  const BlockRules rules(method, mask_of(settings), Layers::all);
  const IndexTree tree(rules);
  const Stack stack(tree, iterations, point.block,
                    facet_at(method, rules.mask(), is_mirrored(point.block), point.u, point.v));
  const std::uint64_t layers = stack.layers();
  if (as_json) {
    out.print("{{\n  \"layers\": \"{}\",\n  \"overlap_depth\": {},\n  \"top\": [", layers,
              layers == 0 ? "null" : std::to_string(layers - 1));
  } else if (layers == 0) {
    out.print("0 layers: no tile lies here\n");
  } else {
    out.print("{} {}, overlap depth {}\n", layers, layers == 1 ? "layer" : "layers", layers - 1);
  }
  for (std::uint64_t layer = first; layer < std::min(first + count, layers); ++layer) {
    const Tile tile = tile_with_digits(method, stack.at(layer).digits);
    const auto [x, y] = coordinates_text(method, tile.placement.centre, 6);
    const int rotation = tile.placement.rotation;
    if (as_json) {
      out.print(
          "{}\n    "
          R"({{"layer": {}, "index": "{}", "x": "{}", "y": "{}", "rotation": {}, "iteration": {}}})",
          layer == first ? "" : ",", layer, index_text(method, tile), x, y, rotation, tile.iteration());
    } else {
      out.print("layer {}: tile {} of iteration {}, centre {},{}, rotation {} ({} degrees)\n", layer,
                index_text(method, tile), tile.iteration(), x, y, rotation,
                rotation * 360 / order_of(method));
    }
  }
  if (as_json) out.print("\n  ]\n}}\n");
}

}  // namespace whorl
