#include "patterns/rotation/statistics/depth_survey.hpp"

#include "base/error.hpp"
#include "job/output.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/stack.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {

namespace {

const Option at_option{"at", text_value("X,Y"), "The point, in pattern coordinates of any length"};
const Option top_option{"top", integer_value("N", 0, 1000000), "How many tiles to list", {.usual = "6"}};

void print_stack(const OptionValues& values, TextSink& out) {
  const ProbedStack stack = probe_stack(values);
  const std::uint64_t layers = stack.layers;
  if (values.get(json_option)) {
    out.print("{{\n  \"layers\": \"{}\",\n  \"overlap_depth\": {},\n  \"top\": [", layers,
              layers == 0 ? "null" : std::to_string(layers - 1));
    for (const StackedTile& tile : stack.top) {
      out.print(
          "{}\n    "
          R"({{"layer": {}, "index": "{}", "x": "{}", "y": "{}", "rotation": {}, "iteration": {}}})",
          &tile == stack.top.data() ? "" : ",", tile.layer, tile.index, tile.x, tile.y, tile.rotation,
          tile.iteration);
    }
    return out.print("\n  ]\n}}\n");
  }
  if (layers == 0) return out.print("0 layers: no tile lies here\n");
  out.print("{} {}, overlap depth {}\n", layers, layers == 1 ? "layer" : "layers", layers - 1);
  const int order = order_of(values.get(method_option));
  for (const StackedTile& tile : stack.top) {
    out.print("layer {}: tile {} of iteration {}, centre {},{}, rotation {} ({} degrees)\n", tile.layer,
              tile.index, tile.iteration, tile.x, tile.y, tile.rotation, tile.rotation * 360 / order);
  }
}

}  // namespace

ProbedStack probe_stack(const OptionValues& values) {
  OptionReader options(values);
  const Method method = options.get(method_option);
  const int iterations = required_iterations(options);
  if (!options.has(at_option)) fail(Fault::usage, "no point is named; add --at X,Y");
  const BlockPoint point =
      locate(method, iterations, parse_pattern_point(options.get(at_option), at_option.name));
  const std::uint64_t first = options.get(layer_option, 0);
  const std::uint64_t count = options.get(top_option);

  const BlockRules rules(method, options.get(mask_option), Layers::all);
  const IndexTree tree(rules);
  const Stack stack(tree, iterations, point.block,
                    facet_at(method, rules.mask(), is_mirrored(point.block), point.u, point.v));
  ProbedStack found{stack.layers(), {}};
  for (std::uint64_t layer = first; layer < std::min(first + count, found.layers); ++layer) {
    const Tile tile = tile_with_digits(method, stack.at(layer).digits);
    const LatticePoint centre = tile.placement.centre;
    const auto [x, y] = coordinates_text(method, centre, 6);
    found.top.push_back({layer, index_text(method, tile), x, y, centre.column, centre.row,
                         tile.placement.rotation, tile.iteration()});
  }
  return found;
}

FamilyCommand probe_command() {
  return {{.name = "probe",
           .summary = "Lists the tiles at a point",
           .options = {method_option, iterations_option, at_option, top_option,
                       layer_option.described("The first tile to list, where 0 is the top", "0"),
                       mask_option.described("Whether a tile is its shape or its whole box"), json_option},
           .examples = {"whorl probe --method 5 --iterations 20 --at 1697950.31,-603620.27"}},
          [](const Context& /*context*/, Team& team, const OptionValues& values, TextSink& out) {
            if (team.leads()) print_stack(values, out);
          }};
}

void probe_for_studio(const OptionValues& values, const Camera& point, TextSink& out) {
  const OptionValues point_asked = {
      {at_option.name, point.x + "," + point.y}, {top_option.name, "8"}, {json_option.name, "true"}};
  print_stack(point_asked.over(values.among({method_option, iterations_option, mask_option}), {}), out);
}

}  // namespace whorl::rotation
