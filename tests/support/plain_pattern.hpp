#pragma once

#include <complex>
#include <functional>
#include <optional>
#include <vector>

#include "image/picture.hpp"
#include "job/option_values.hpp"

// Inductive Rotation straight from its definition, in floating point. It shares no geometry with Whorl.

namespace whorl {

using ComplexPoint = std::complex<double>;

struct PlainTile {
  ComplexPoint centre;
  int rotation = 0;
};

ComplexPoint plain_pivot(int method, int iteration);

/// In the order of their indices.
std::vector<PlainTile> plain_tiles(int method, int iterations);

/// Its piece, counted as in geometry/cell.hpp, and the tiles that cover it, top first.
struct PlainCell {
  ComplexPoint middle;
  int piece = 0;
  std::vector<std::size_t> tiles;
};

/// `middle` is halfway up a cell's row.
std::vector<PlainCell> plain_cells(int method, int iterations);

/// A view of a pattern, for both painters.
struct PlainJob {
  int method = 3;
  int iterations = 0;
  int width = 0;
  int height = 0;
  double tile_px = 0;
  /// From the last pivot.
  ComplexPoint shift{};
  std::string mask = "shape";
  std::string fit = "stretch";
  std::string background = "#204060";
  /// Lay down only the tile that is this many from the top.
  std::optional<int> layer{};
  /// A free rule, unless its order is zero. The method then gives only the shape.
  int order = 0;
  std::function<ComplexPoint(int iteration)> pivot{};

  [[nodiscard]] Settings settings() const;
};

/// Lays every tile down at `samples` x `samples` points of each pixel, and averages them. With `blur`, a
/// pixel also takes in its neighbours through a second box of that width.
Picture plain_picture(const PlainJob& job, const Picture& prototile, int samples, double blur = 0);

}  // namespace whorl
