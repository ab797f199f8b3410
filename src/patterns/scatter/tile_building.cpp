// A tiling has three kinds of parts: an octagon around each corner, a strip along each edge, and the tiles'
// interiors. They are so wide that only parts which know each other's colours come within twice the radius.
// Each kind is made in turn, around the parts that it meets. Corners and edges are cut out of larger
// distributions, so that they are as dense as the rest.

#include "patterns/scatter/poisson_tiles.hpp"

#include <algorithm>
#include <numbers>

#include "base/pipeline.hpp"
#include "patterns/scatter/dart_board.hpp"

namespace whorl::scatter {
namespace {

using Points = std::vector<Point>;
/// The points of the parts around a tile's interior, by the tile's index.
using Borders = std::function<Points(int)>;

Points transposed(Points points) {
  for (Point& point : points) point = {point.y, point.x};
  return points;
}

struct Parts {
  int count = 0;
  double radius = 0;
  double apothem = radius * (1 + std::numbers::sqrt2);

  [[nodiscard]] bool is_in_octagon(Point point) const {
    return std::max(std::abs(point.x), std::abs(point.y)) <= apothem &&
           std::abs(point.x) + std::abs(point.y) <= apothem + radius;
  }

  /// From (0, 0) to (1, 0).
  [[nodiscard]] bool is_in_strip(Point point) const {
    return std::abs(point.y) <= radius && point.x >= 0 && point.x <= 1 && !is_in_octagon(point) &&
           !is_in_octagon(point - Point{1, 0});
  }

  /// New points on a board that starts at `-start`, among those that are `around` already. The board then has
  /// the tiles' density.
  [[nodiscard]] Points thrown(Point size, Point start, const Points& around,
                              const std::function<bool(Point)>& is_free, Random random) const {
    Points fixed;
    add_shifted(fixed, around, start);
    Points points;
    add_shifted(
        points,
        throw_darts<Point>({size, 2 * radius, fixed, [&](Point point) { return is_free(point - start); }},
                           std::llround(count * size.x * size.y) - std::ssize(fixed), random),
        start * -1);
    return points;
  }

  [[nodiscard]] Points toroidal(Point start, Random random) const {
    return thrown(
        {1, 1}, start, {}, [](Point /*any*/) { return true; }, random);
  }

  [[nodiscard]] Points whole_tile(const Points& border, bool has_octagons, int index) const {
    Points tile;
    std::copy_if(border.begin(), border.end(), std::back_inserter(tile), is_in_tile);
    const auto is_interior = [&](Point point) {
      const Point from_corner{std::min(point.x, 1 - point.x), std::min(point.y, 1 - point.y)};
      return std::min(from_corner.x, from_corner.y) > radius && !(has_octagons && is_in_octagon(from_corner));
    };
    const double side = 1 + 2 * apothem + 2 * radius;
    add_shifted(tile,
                throw_darts<Point>({{side, side}, 2 * radius, border, is_interior}, count - std::ssize(tile),
                                   {3, index}),
                {});
    for (Point& point : tile) point = {in_steps(point.x), in_steps(point.y)};
    sort_downwards(tile);
    return tile;
  }
};

Points edge_between(const Parts& parts, const Points& first, const Points& second, Random random) {
  Points fixed = first;
  add_shifted(fixed, second, {1, 0});
  Points points = parts.thrown(
      {1 + 12 * parts.radius, 16 * parts.radius}, {6 * parts.radius, 8 * parts.radius}, fixed,
      [&](Point point) {
        return !parts.is_in_octagon(point) && !parts.is_in_octagon(point - Point{1, 0});
      },
      random);
  std::erase_if(points, [&](Point point) { return !parts.is_in_strip(point); });
  return points;
}

Borders corner_borders(const Parts& parts, int colours) {
  std::vector<Points> corners;
  for (int colour = 0; colour < colours; ++colour)
    std::erase_if(corners.emplace_back(parts.toroidal({0.5, 0.5}, {0, colour})),
                  [&](Point point) { return !parts.is_in_octagon(point); });
  // By the colours of both ends.
  std::vector<Points> across;
  std::vector<Points> down;
  for (int pair = 0; pair < colours * colours; ++pair) {
    const Points& first = corners[pair / colours];
    const Points& second = corners[pair % colours];
    across.push_back(edge_between(parts, first, second, {1, pair}));
    down.push_back(transposed(edge_between(parts, transposed(first), transposed(second), {2, pair})));
  }
  return [=](int index) {
    const auto [north_east, south_east, south_west, north_west] =
        CompleteSet{TileKind::corner, colours}.colours_of(index);
    Points border;
    add_shifted(border, corners[north_west], {0, 0});
    add_shifted(border, corners[north_east], {1, 0});
    add_shifted(border, corners[south_west], {0, 1});
    add_shifted(border, corners[south_east], {1, 1});
    add_shifted(border, across[north_west * colours + north_east], {0, 0});
    add_shifted(border, across[south_west * colours + south_east], {0, 1});
    add_shifted(border, down[north_west * colours + south_west], {0, 0});
    add_shifted(border, down[north_east * colours + south_east], {1, 0});
    return border;
  };
}

/// `strips` are those across and then those down. The bits of `edges` are the colours west, east, north and
/// south.
Points corner_among(const Parts& parts, const std::array<Points, 4>& strips, int edges) {
  Points fixed;
  add_shifted(fixed, strips[edges & 1], {-1, 0});
  add_shifted(fixed, strips[edges >> 1 & 1], {0, 0});
  add_shifted(fixed, strips[2 + (edges >> 2 & 1)], {0, -1});
  add_shifted(fixed, strips[2 + (edges >> 3)], {0, 0});
  std::erase_if(fixed, [](Point point) { return !is_in_tile(point + Point{0.5, 0.5}); });
  const auto is_free = [&](Point point) {
    return !parts.is_in_strip({std::abs(point.x), point.y}) &&
           !parts.is_in_strip({std::abs(point.y), point.x});
  };
  Points points = parts.thrown({1, 1}, {0.5, 0.5}, fixed, is_free, {0, edges});
  std::erase_if(points, [&](Point point) { return !parts.is_in_octagon(point); });
  return points;
}

Borders edge_borders(const Parts& parts) {
  std::array<Points, 4> strips;
  for (int strip = 0; strip < 4; ++strip) {
    Points points = parts.toroidal({0, 0.5}, {1, strip});
    std::erase_if(points, [&](Point point) { return !parts.is_in_strip(point); });
    strips[strip] = strip < 2 ? points : transposed(points);
  }
  std::array<Points, 16> corners;
  for (int edges = 0; edges < 16; ++edges) corners[edges] = corner_among(parts, strips, edges);
  return [=](int index) {
    const auto colour = [&](bool is_upright, int line, int along) {
      return index >> edge_bit(is_upright, line, along) & 1;
    };
    Points border;
    for (const int y : {0, 1}) {
      add_shifted(border, strips[colour(false, y, 0)], {0, 1.0 * y});
      add_shifted(border, strips[2 + colour(true, y, 0)], {1.0 * y, 0});
      for (const int x : {0, 1}) {
        add_shifted(border,
                    corners[colour(false, y, x - 1) | colour(false, y, x) << 1 | colour(true, x, y - 1) << 2 |
                            colour(true, x, y) << 3],
                    {1.0 * x, 1.0 * y});
      }
    }
    return border;
  };
}

/// All tiles share the rim of one, so any may lie beside any other.
Borders template_borders(const Parts& parts) {
  const Points master = parts.toroidal({}, {0});
  Points border;
  for (int copy = 0; copy < 9; ++copy)
    add_shifted(border, master, {copy % 3 - 1.0, std::floor(copy / 3) - 1});
  std::erase_if(border, [&](Point point) {
    return std::abs(std::max(std::abs(point.x - 0.5), std::abs(point.y - 0.5)) - 0.5) > parts.radius;
  });
  return [border](int /*index*/) { return Points(border); };
}

}  // namespace

PoissonTiles build_poisson_tiles(const Context& context, int colours, int count, double relative_radius,
                                 PoissonKind kind) {
  const Parts parts{count, disc_radius(relative_radius, count) + 2 / steps_per_unit};
  const bool is_edge = kind == PoissonKind::edge;
  const Borders borders = is_edge                       ? edge_borders(parts)
                          : kind == PoissonKind::corner ? corner_borders(parts, colours)
                                                        : template_borders(parts);
  PoissonTiles result{{is_edge ? TileKind::wang : TileKind::corner, colours},
                      in_steps(disc_radius(relative_radius, count)),
                      {}};
  result.tiles.resize(is_edge ? edge_tile_count : result.set.count());
  run_in_parallel(context, std::ssize(result.tiles), [&](int /*thread*/, std::int64_t index) {
    result.tiles[index] = parts.whole_tile(borders(static_cast<int>(index)),
                                           kind != PoissonKind::one_template, static_cast<int>(index));
  });
  return result;
}

}  // namespace whorl::scatter
