#include "patterns/wang/tiling.hpp"

namespace whorl::wang {
namespace {

void write_array(TextSink& out, const std::string& name, const std::vector<int>& values) {
  out.print("const int {}[{}] = int[{}](", name, values.size(), values.size());
  for (std::size_t at = 0; at < values.size(); ++at)
    out.print("{}{}{}", at == 0 ? "" : ",", at % 24 == 0 ? "\n  " : " ", values[at]);
  out.print(");\n");
}

}  // namespace

void write_shader(TextSink& out, const StochasticTiling& tiling) {
  const CompleteSet& set = tiling.set;
  out.print(
      R"(// An endless texture from Whorl, for GLSL 1.30, GLSL ES 3.00 with highp, or later. Call whorl_texture with the
// atlas of --save-tiles, its first row at t = 0 and wrapping set to repeat, and with a place in tiles.

int whorl_mod(int value, int size) {{
  return value < 0 ? size - 1 - (-1 - value) % size : value % size;
}}

)");
  const std::vector<int> packing = tile_packing(set);
  std::vector<int> places(packing.size());
  for (int place = 0; place < std::ssize(packing); ++place) places[packing[place]] = place;
  write_array(out, "whorl_places", places);
  for (const std::vector<int>& table : tiling.hash.tables())
    write_array(out, fmt::format("whorl_hash{}", table.size()), table);

  const bool wraps = tiling.periods[0] != LongPeriodHash::period;
  out.print(
      "\n// That of a tile's top left corner, or of the edge whose middle is half a tile along from there.\n"
      "int whorl_colour(ivec2 tile, ivec2 along) {{\n{}  int sum = 0;\n",
      wraps ? fmt::format("  tile = ivec2(whorl_mod(tile.x, {}), whorl_mod(tile.y, {}));\n",
                          tiling.periods[0], tiling.periods[1])
            : "");
  for (const std::vector<int>& table : tiling.hash.tables()) {
    out.print(
        "  sum += whorl_hash{0}[(whorl_hash{0}[({1}whorl_mod(tile.x, {0}) + along.x) % {0}] + "
        "{1}whorl_mod(tile.y, {0}) + along.y) % {0}];\n",
        table.size(), set.kind == TileKind::wang ? "2 * " : "");
  }
  out.print(R"(  return sum % {0};
}}

// `origin` is a whole tile that is added to `place`, for places so far out that a float has no digits left.
vec4 whorl_texture(sampler2D atlas, ivec2 origin, vec2 place) {{
  ivec2 tile = origin + ivec2(floor(place));
  int index = 0;
)",
            set.colours);
  // The offset of each corner or edge, then the way along it.
  using Digits = std::array<std::array<int, 4>, 4>;
  for (const auto& [x, y, across, down] :
       set.kind == TileKind::wang ? Digits{{{0, 0, 1, 0}, {1, 0, 0, 1}, {0, 1, 1, 0}, {0, 0, 0, 1}}}
                                  : Digits{{{1, 0, 0, 0}, {1, 1, 0, 0}, {0, 1, 0, 0}, {0, 0, 0, 0}}})
    out.print("  index = index * {} + whorl_colour(tile + ivec2({}, {}), ivec2({}, {}));\n", set.colours, x,
              y, across, down);
  out.print(R"(  vec2 corner = vec2(whorl_places[index] % {0}, whorl_places[index] / {0});
  // The gradients are those of the place, which does not jump between tiles.
  return textureGrad(atlas, (corner + fract(place)) / {0}.0, dFdx(place) / {0}.0, dFdy(place) / {0}.0);
}}

vec4 whorl_texture(sampler2D atlas, vec2 place) {{
  return whorl_texture(atlas, ivec2(0), place);
}}
)",
            set.colours * set.colours);
}

}  // namespace whorl::wang
