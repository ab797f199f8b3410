#include "patterns/wang/atlas.hpp"

#include <cmath>
#include <numeric>

#include "base/error.hpp"
#include "base/random.hpp"
#include "base/text.hpp"

namespace whorl::wang {
namespace {

std::vector<int> indexed_order(const CompleteSet& set) {
  std::vector<int> order(set.count());
  std::iota(order.begin(), order.end(), 0);
  return order;
}

std::string order_text(const AtlasGrid& grid) {
  if (grid.order == tile_packing(grid.set)) return "packed";
  if (grid.order == indexed_order(grid.set)) return "indexed";
  std::vector<std::string> indices;
  indices.reserve(grid.order.size());
  for (const int index : grid.order) indices.push_back(std::to_string(index));
  return join(indices, ",");
}

/// Those that `text` allows.
std::vector<std::vector<int>> orders_for(const CompleteSet& set, const std::string& text) {
  const std::vector<int> packing = tile_packing(set);
  if (text == "packed") return {packing};
  if (text == "indexed") return {indexed_order(set)};
  if (text != "auto") {
    std::vector<int> order;
    for (const std::string& part : split(text, ','))
      order.push_back(
          static_cast<int>(std::clamp<std::int64_t>(parse_integer(part).value_or(-1), -1, 1 << 20)));
    std::vector<int> sorted = order;
    std::sort(sorted.begin(), sorted.end());
    if (sorted != indexed_order(set)) return {};
    return {order};
  }
  std::vector<std::vector<int>> orders = {packing, indexed_order(set)};
  // The 4 x 4 sheets of game makers are shifts of the packing, or of its mirror image in the diagonal.
  for (int variant = 1; set.colours == 2 && variant < 32; ++variant) {
    std::vector<int>& order = orders.emplace_back();
    for (int place = 0; place < 16; ++place) {
      const int x = (place + variant) % 4;
      const int y = (place / 4 + variant / 4) % 4;
      const auto [a, b, c, d] = set.colours_of(packing[x * 4 + y]);
      order.push_back(variant < 16                 ? packing[y * 4 + x]
                      : set.kind == TileKind::wang ? set.index_of({d, c, b, a})
                                                   : set.index_of({c, b, a, d}));
    }
  }
  return orders;
}

/// Mean differences between neighbouring pixels: across the borders of tiles that fit, and just inside them.
struct Roughness {
  double across = 0;
  double inside = 0;
};

Roughness roughness_of(const Picture& picture, const AtlasGrid& grid) {
  const std::vector<Region> regions = grid.tile_regions();
  const CompleteSet& set = grid.set;
  const int last = grid.side - 1;
  Roughness sum;
  Random random{0};
  for (int pair = 0; pair < 400; ++pair) {
    const bool is_beside = pair % 2 == 0;
    const auto first = static_cast<int>(random.below(set.count()));
    int second = 0;
    do {
      second = static_cast<int>(random.below(set.count()));
    } while (!(is_beside ? set.fits_right_of(first, second) : set.fits_below(first, second)));
    const auto pixel = [&](int tile, int inset, int along) {
      return picture.colour_at(regions[tile].x + (is_beside ? inset : along),
                               regions[tile].y + (is_beside ? along : inset));
    };
    const auto difference = [](const Rgba& a, const Rgba& b) {
      return std::abs(a.red - b.red) + std::abs(a.green - b.green) + std::abs(a.blue - b.blue) +
             std::abs(a.alpha - b.alpha);
    };
    for (int step = 0; step < 16; ++step) {
      const auto along = static_cast<int>(random.below(grid.side));
      sum.across += difference(pixel(first, last, along), pixel(second, 0, along)) / (400 * 16);
      sum.inside +=
          difference(pixel(first, last, along), pixel(first, std::max(last - 1, 0), along)) / (400 * 16);
    }
  }
  return sum;
}

std::vector<AtlasGrid> possible_grids(const Picture& picture, OptionReader& options) {
  const auto colours = options.find(colours_option);
  const Tiling tiling = options.get(tiling_option);
  const std::string order = lower_case(trimmed(options.get(layout_option)));
  bool has_grid = false;
  std::vector<AtlasGrid> grids;
  for (int count = colours.value_or(2); count <= colours.value_or(most_tile_colours); ++count) {
    const std::int64_t tiles = power(count, 4);
    const std::int64_t area = std::int64_t{picture.width} * picture.height;
    const auto side = static_cast<int>(std::llround(std::sqrt(area / tiles)));
    if (tiles * side * side != area || picture.width % side != 0 || picture.height % side != 0) continue;
    has_grid = true;
    for (const TileKind each : {TileKind::corner, TileKind::wang}) {
      if (tiling != Tiling::unsaid && (each == TileKind::wang) != (tiling == Tiling::wang)) continue;
      for (std::vector<int>& indices : orders_for({each, count}, order))
        grids.push_back({{each, count}, side, picture.width / side, std::move(indices)});
    }
  }
  if (!has_grid) {
    fail(Fault::usage,
         "the atlas has {}x{} pixels, which is no grid of {} square tiles; a set over C colours has C^4 of "
         "them",
         picture.width, picture.height,
         colours ? std::to_string(power(*colours, 4)) : "16, 81, 256 or up to 4096");
  }
  if (grids.empty()) {
    fail(Fault::usage,
         "--layout is '{:.60}'; use auto, packed, indexed, or a list with each tile's index once", order);
  }
  return grids;
}

}  // namespace

AtlasGrid AtlasGrid::packed(const CompleteSet& set, int side) {
  return {set, side, set.colours * set.colours, tile_packing(set)};
}

AtlasGrid AtlasGrid::listing(const ListedSet& set, int side) {
  std::vector<int> order(set.tiles.size());
  std::iota(order.begin(), order.end(), 0);
  return {
      {set.kind, set.colours}, side, static_cast<int>(std::ceil(std::sqrt(order.size()))), order, set.tiles};
}

Picture AtlasGrid::blank_atlas(bool is_deep) const {
  return Picture::blank(columns * side, static_cast<int>(ceil_div(std::ssize(order), columns)) * side,
                        is_deep);
}

std::vector<Region> AtlasGrid::tile_regions() const {
  std::vector<Region> regions(order.size());
  for (int place = 0; place < std::ssize(order); ++place)
    regions[order[place]] = {place % columns * side, place / columns * side, side, side};
  return regions;
}

AtlasReading read_atlas(const Picture& picture, OptionReader& options) {
  AtlasReading best;
  double least = HUGE_VAL;
  for (const AtlasGrid& grid : possible_grids(picture, options)) {
    const Roughness roughness = roughness_of(picture, grid);
    // Against the inside, so that a grid which cuts through smooth parts gains nothing.
    const double ratio = (roughness.across + 0.002) / (roughness.inside + 0.002);
    // A later one must be clearly better, as the ratios are sampled.
    if (ratio > least * 0.9) continue;
    least = ratio;
    best = {grid, roughness.across > 1.5 * roughness.inside + 0.03};
  }
  options.settle(tiling_option, best.grid.set.kind == TileKind::wang ? "wang" : "corner");
  options.settle(colours_option, std::to_string(best.grid.set.colours));
  options.settle(layout_option, order_text(best.grid));
  return best;
}

Picture repacked(const Picture& picture, const AtlasGrid& grid) {
  if (!grid.listed.empty()) return picture;
  const AtlasGrid packed = AtlasGrid::packed(grid.set, grid.side);
  Picture result = packed.blank_atlas(!picture.deep.empty());
  const std::vector<Region> from = grid.tile_regions();
  const std::vector<Region> to = packed.tile_regions();
  for (std::size_t tile = 0; tile < from.size(); ++tile) {
    for (int y = 0; y < grid.side; ++y) {
      for (int x = 0; x < grid.side; ++x)
        result.set(to[tile].x + x, to[tile].y + y, picture.colour_at(from[tile].x + x, from[tile].y + y));
    }
  }
  return result;
}

}  // namespace whorl::wang
