#pragma once

#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "base/context.hpp"
#include "patterns/common/grid/stochastic_tiling.hpp"
#include "patterns/common/point.hpp"

namespace whorl::scatter {

/// An edge-based tile depends on the colours of the twelve edges that end at its corners, and has a bit for
/// each.
constexpr int edge_tile_count = 1 << 12;

/// `line` is 0 for the tile's top or left, and else 1. `along` is -1, 0 or 1 tiles along that line.
constexpr int edge_bit(bool is_upright, int line, int along) {
  return (is_upright ? 6 : 0) + 3 * line + along + 1;
}

/// Poisson disk tiles, after Lagae (2007), chapter 4: in any tiling, no two points are closer than twice the
/// radius. Edge-based ones lie on Wang tiles of two colours.
struct PoissonTiles {
  CompleteSet set;
  double radius = 0;
  /// By the tile's index: its points in the unit square, from the top down.
  std::vector<std::vector<Point>> tiles;

  [[nodiscard]] const std::vector<Point>& at(const StochasticTiling& tiling, std::int64_t x,
                                             std::int64_t y) const;
};

bool is_in_tile(Point point);
void sort_downwards(std::vector<Point>& points);

/// The radius of `count` discs on a unit square, as a share of that of the densest packing.
double disc_radius(double relative_radius, double count);

/// CSV with the columns tile, x, y and radius.
Bytes format_poisson_tiles(const PoissonTiles& tiles);

/// Errors call the file `name`.
PoissonTiles parse_poisson_tiles(ByteView file, const std::string& name);

/// What neighbouring tiles agree on: Lagae's §4.5, §4.3 and §4.4.
enum class PoissonKind { corner, edge, one_template };

/// Each tile has just `count` points. An edge-based set has two colours.
PoissonTiles build_poisson_tiles(const Context& context, int colours, int count, double relative_radius,
                                 PoissonKind kind = PoissonKind::corner);

}  // namespace whorl::scatter
