#include "patterns/scatter/poisson_tiles.hpp"

#include <algorithm>
#include <numbers>

#include "base/error.hpp"
#include "job/text_encoding.hpp"

namespace whorl::scatter {
namespace {

/// A file numbers edge-based tiles from here on, where no corner tile's index reaches.
constexpr std::size_t first_edge_tile = 4096;

}  // namespace

bool is_in_tile(Point point) {
  return point.x >= 0 && point.y >= 0 && point.x < 1 && point.y < 1;
}

void sort_downwards(std::vector<Point>& points) {
  std::stable_sort(points.begin(), points.end(), [](Point a, Point b) { return a.y < b.y; });
}

const std::vector<Point>& PoissonTiles::at(const StochasticTiling& tiling, std::int64_t x,
                                           std::int64_t y) const {
  if (set.kind == TileKind::corner) return tiles[tiling.tile_at(x, y)];
  int index = 0;
  for (int along = -1; along <= 1; ++along) {
    const TileColours beside = set.colours_of(tiling.tile_at(x + along, y));
    const TileColours below = set.colours_of(tiling.tile_at(x, y + along));
    index |= beside[0] << edge_bit(false, 0, along) | beside[2] << edge_bit(false, 1, along) |
             below[3] << edge_bit(true, 0, along) | below[1] << edge_bit(true, 1, along);
  }
  return tiles[index];
}

double disc_radius(double relative_radius, double count) {
  return relative_radius / std::sqrt(2 * std::numbers::sqrt3 * count);
}

Bytes format_poisson_tiles(const PoissonTiles& tiles) {
  std::string text = "tile,x,y,radius\n";
  for (std::size_t index = 0; index < tiles.tiles.size(); ++index) {
    for (const Point point : tiles.tiles[index])
      text += fmt::format("{},{},{},{}\n", index + (tiles.set.kind == TileKind::wang ? first_edge_tile : 0),
                          point.x, point.y, tiles.radius);
  }
  return {text.begin(), text.end()};
}

PoissonTiles parse_poisson_tiles(ByteView file, const std::string& name) {
  PoissonTiles result{{}, 1, {}};
  read_number_table(file, name, {"tile", "x", "y", "radius"}, [&](std::span<const double> row) {
    if (row[0] != std::clamp<double>(std::floor(row[0]), 0, first_edge_tile + edge_tile_count - 1) ||
        !is_in_tile({row[1], row[2]}) || row[3] < 1e-4 || row[3] > 0.5) {
      fail(Fault::data,
           "'{}' has the row {},{},{},{}, which is no point of a tile; name a set from --save-tiles", name,
           row[0], row[1], row[2], row[3]);
    }
    const auto index = static_cast<std::size_t>(row[0]);
    result.tiles.resize(std::max(result.tiles.size(), index + 1));
    result.tiles[index].push_back({row[1], row[2]});
    result.radius = std::min(result.radius, row[3]);
  });
  if (result.tiles.size() > first_edge_tile) {
    result.set.kind = TileKind::wang;
    result.tiles.erase(result.tiles.begin(), result.tiles.begin() + first_edge_tile);
    result.tiles.resize(edge_tile_count);
  } else {
    while (result.set.count() < std::ssize(result.tiles)) ++result.set.colours;
    result.tiles.resize(result.set.count());
  }
  for (std::size_t index = 0; index < result.tiles.size(); ++index) {
    if (result.tiles[index].size() != result.tiles.front().size() || result.tiles.front().empty()) {
      fail(Fault::data, "'{}' is not a whole set: tile {} of {} has {} points, and tile 0 has {}", name,
           index, result.tiles.size(), result.tiles[index].size(), result.tiles.front().size());
    }
    sort_downwards(result.tiles[index]);
  }
  return result;
}

}  // namespace whorl::scatter
