#include "patterns/wang/tiling.hpp"

#include <algorithm>
#include <cmath>

#include "base/check.hpp"
#include "base/context.hpp"
#include "base/random.hpp"
#include "base/text.hpp"

namespace whorl::wang {
namespace {

constexpr double most_scanned_tiles = 1 << 27;

/// The tiles that a painter may ask for, counted from the view's middle one.
Region tiles_in_view(const GridView& view) {
  // Painters pad their rows, and look one texel further.
  const auto tile_at = [&](int axis, std::int64_t pixel) {
    return std::llround(std::floor(view.tiles_to(axis, static_cast<double>(pixel))));
  };
  const std::int64_t left = tile_at(0, 0) - 1;
  const std::int64_t top = tile_at(1, 0) - 1;
  return {left, top, tile_at(0, view.shape.size.width + 16) + 2 - left,
          tile_at(1, view.shape.size.height) + 2 - top};
}

std::array<double, 2> middle_of(const GridView& view) {
  return {std::floor(parse_number(view.camera.x).value_or(HUGE_VAL)),
          std::floor(parse_number(view.camera.y).value_or(HUGE_VAL))};
}

/// The first row's north edges and the first column's west ones are random. A tile then gives one of its two
/// incoming colours on unchanged, and the other raised by one. That can be undone, so the tiling runs
/// up and left too, and an edge needs only the tiles between it and the first row or column.
TileFinder lay_scanlines(const Context& context, const GridView& view, const std::vector<TileColours>& tiles,
                         int colours) {
  const auto [middle_x, middle_y] = middle_of(view);
  const Region near = tiles_in_view(view);
  const Region area{near.x + std::llround(middle_x), near.y + std::llround(middle_y), near.width,
                    near.height};
  const auto raises_south = [&](std::int64_t x, std::int64_t y) {
    return static_cast<int>(Random{view.seed, x, y}.next() & 1);
  };
  const auto edge_at = [&](int axis, std::int64_t line, std::int64_t place) {
    context.throw_if_stopped();
    std::int64_t colour = Random{view.seed, line, axis, 0}.below(colours);
    for (std::int64_t at = std::min<std::int64_t>(place, 0); at < std::max<std::int64_t>(place, 0); ++at)
      colour += (place < 0 ? -1 : 1) * (axis == 0 ? raises_south(line, at) : 1 - raises_south(at, line));
    return static_cast<int>(floor_mod(colour, colours));
  };
  std::vector<int> norths;
  for (std::int64_t x = area.x; x < area.right(); ++x) norths.push_back(edge_at(0, x, area.y));
  const auto laid = std::make_shared<std::vector<std::uint8_t>>();
  for (std::int64_t y = area.y; y < area.bottom(); ++y) {
    int west = edge_at(1, y, area.x);
    for (std::int64_t x = area.x; x < area.right(); ++x) {
      int& north = norths[x - area.x];
      const int raised = raises_south(x, y);
      const TileColours tile{north, (west + 1 - raised) % colours, (north + raised) % colours, west};
      laid->push_back(index_in(tiles, tile));
      west = tile[1];
      north = tile[2];
    }
  }
  return [laid, near](std::int64_t across, std::int64_t down) {
    return laid->at((down - near.y) * near.width + across - near.x);
  };
}

void require_scanline_reach(const GridView& view) {
  const auto [x, y] = middle_of(view);
  const Region near = tiles_in_view(view);
  const double work = static_cast<double>(near.width) * std::abs(y) +
                      static_cast<double>(near.height) * std::abs(x) + 2 * static_cast<double>(near.area());
  if (work > most_scanned_tiles) {
    fail(Fault::usage,
         "a scanline tiling would lay {:.3g} tiles for this view, and may lay {:.3g}; show fewer, stay "
         "nearer to 0,0, or use --tiling compact",
         work, most_scanned_tiles);
  }
}

std::vector<TileColours> wang_tiles_where(int colours,
                                          const std::function<bool(const TileColours&)>& belongs) {
  const CompleteSet all{TileKind::wang, colours};
  std::vector<TileColours> tiles;
  for (int index = 0; index < all.count(); ++index) {
    if (belongs(all.colours_of(index))) tiles.push_back(all.colours_of(index));
  }
  return tiles;
}

}  // namespace

int index_in(const std::vector<TileColours>& tiles, const TileColours& tile) {
  const auto found = std::ranges::lower_bound(tiles, tile);
  WHORL_CHECK(found != tiles.end() && *found == tile, ==, true);
  return static_cast<int>(found - tiles.begin());
}

TileFinder lay_complete_set(const GridView& view) {
  return [tiling = view.tiling, middle = view.middle_tile](std::int64_t across, std::int64_t down) {
    return tiling.tile_at(middle[0] + across, middle[1] + down);
  };
}

ListedSet compact_set(int colours) {
  const auto tiles = wang_tiles_where(colours, [&](const TileColours& tile) {
    return (tile[0] + tile[2] - tile[1] - tile[3]) % colours == 0;
  });
  const auto lay = [=](const Context& /*context*/, GridView view) -> TileFinder {
    view.tiling.set = {TileKind::corner, colours};
    return [=, set = view.tiling.set, corners = lay_complete_set(view)](std::int64_t across,
                                                                        std::int64_t down) {
      const auto [a, b, c, d] = set.colours_of(corners(across, down));
      return index_in(tiles, {(d + a) % colours, (a + b) % colours, (b + c) % colours, (c + d) % colours});
    };
  };
  return {TileKind::wang, colours, tiles, lay, true};
}

ListedSet scanline_set(int colours) {
  const auto tiles = wang_tiles_where(colours, [&](const TileColours& tile) {
    return floor_mod(tile[2] - tile[0], colours) + floor_mod(tile[1] - tile[3], colours) == 1;
  });
  return {TileKind::wang,
          colours,
          tiles,
          [=](const Context& context, const GridView& view) {
            return lay_scanlines(context, view, tiles, colours);
          },
          false,
          require_scanline_reach};
}

}  // namespace whorl::wang
