#include "patterns/rotation/statistics/depth_survey.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "job/output.hpp"
#include "job/text_encoding.hpp"
#include "patterns/rotation/lattice/coordinates.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/fixed_point.hpp"
#include "patterns/rotation/lattice/stack.hpp"
#include "patterns/rotation/prototile/options.hpp"

namespace whorl::rotation {

namespace {

const Option at_option{"at", text_value("X,Y"), "The point, in pattern coordinates of any length"};
const Option top_option{"top", integer_value("N", 0, 1000000), "How many tiles to list", {.usual = "6"}};

const Option points_option{"points",
                           path_value("FILE.csv"),
                           "Or the points in the columns x and y of this file",
                           {.role = Role::input}};
const Option line_option{"line", text_value("X0,Y0,X1,Y1"), "Or points along this line"};
const Option step_option{
    "step", number_value("LENGTH", 1e-9, 1e19), "The distance between those", {.usual = "1"}};
constexpr double most_points_on_a_line = 1e7;

std::vector<PatternPoint> points_on_line(const OptionValues& values) {
  const std::vector<std::string> parts = split(values.get(line_option), ',');
  if (parts.size() != 4) fail(Fault::usage, "--line is '{}'; use X0,Y0,X1,Y1", values.get(line_option));
  const std::array start = {fixed(coordinate_in(parts[0])), fixed(coordinate_in(parts[1]))};
  const std::array way = {BigInteger(fixed(coordinate_in(parts[2])) - start[0]),
                          BigInteger(fixed(coordinate_in(parts[3])) - start[1])};
  const BigInteger length = sqrt(way[0] * way[0] + way[1] * way[1]);
  const BigInteger step = fixed(Decimal::near(values.get(step_option), 15));
  // An end that is a whole count of steps away must not be lost to rounding.
  const BigInteger steps = (length + (fixed(1) >> 128)) / step;
  if (steps >= static_cast<std::int64_t>(most_points_on_a_line))
    fail(Fault::usage, "a line may have {:.0f} points; raise --step", most_points_on_a_line);
  std::vector<PatternPoint> points;
  for (int at = 0; at <= steps; ++at) {
    const auto along = [&](int axis) {
      return coordinate_in(decimal_text(start[axis] + (at == 0 ? 0 : way[axis] * step * at / length), 12));
    };
    points.push_back({along(0), along(1)});
  }
  return points;
}

void print_points(const Context& context, const OptionValues& values, TextSink& out) {
  values.refuse({at_option, top_option, layer_option, mask_option, json_option}, "with --points or --line");
  std::vector<PatternPoint> points;
  if (const auto name = values.given(points_option)) {
    values.refuse({line_option, step_option}, "with --points");
    read_table(InputFiles().read(*name, max_table_bytes), *name, {"x", "y"},
               [&](std::span<const double> /*numbers*/, std::span<const std::string_view> texts) {
                 const auto exact = [&](int column) {
                   return coordinate_in(replaced(texts[column], ",", "."));
                 };
                 points.push_back({exact(0), exact(1)});
               });
  } else {
    points = points_on_line(values);
  }
  const PointTable table =
      table_of_points(context, values, std::ssize(points), [&](std::int64_t at) { return points[at]; });
  const bool names_tiles = values.get(index_option);
  out.print("x,y,layers,piece,rotation{}\n", names_tiles ? ",index" : "");
  for (std::size_t at = 0; at < points.size(); ++at)
    out.print("{},{},{},{},{}{}\n", points[at].x.text(), points[at].y.text(), table.layers[at],
              table.pieces[at], table.rotations[at], names_tiles ? "," + table.indices[at] : "");
}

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
           .summary = "Lists the tiles at a point, or what shows at many",
           .options = {method_option, iterations_option, at_option, top_option,
                       layer_option.described("The first tile to list, where 0 is the top", "0"),
                       mask_option.described("Whether a tile is its shape or its whole box"), json_option,
                       points_option, line_option, step_option,
                       index_option.described("Give the top tile at each of those too")},
           .examples = {"whorl probe --method 5 --iterations 20 --at 1697950.31,-603620.27",
                        "whorl probe --method 5 --iterations 20 --line 1697950,0,1698000,30 --step 0.5"}},
          [](const Context& context, Team& team, const OptionValues& values, TextSink& out) {
            if (!team.leads()) return;
            if (values.has(points_option) || values.has(line_option))
              return print_points(context, values, out);
            values.refuse({step_option, index_option}, "without --points or --line");
            print_stack(values, out);
          }};
}

void probe_for_studio(const OptionValues& values, const Camera& point, TextSink& out) {
  const OptionValues point_asked = {
      {at_option.name, point.x + "," + point.y}, {top_option.name, "8"}, {json_option.name, "true"}};
  print_stack(point_asked.over(values.among({method_option, iterations_option, mask_option}), {}), out);
}

}  // namespace whorl::rotation
