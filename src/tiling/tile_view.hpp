#pragma once

#include "device/plan.hpp"
#include "image/colour.hpp"
#include "tiling/stochastic_tiling.hpp"

namespace whorl {

/// Where an image lies on a stochastic tiling, whose tiles are one unit wide.
struct TileView {
  ImageShape shape;
  Colour background{};
  std::int64_t seed = 0;
  StochasticTiling tiling;
  double tile_px = 1;
  /// Across and down: the tile under the image's middle, and the pixel at which it starts.
  std::array<std::int64_t, 2> middle_tile{};
  std::array<double, 2> middle_start{};
  /// Those of the view and the canvas, with defaults filled in.
  Settings settings;
  Camera camera;

  /// Gives a family's plan its name, and all that the view decides.
  void complete(Plan& plan, const std::string& pattern) const;
  /// Tiles from the middle one to a place that is given in pixels.
  [[nodiscard]] double tiles_to(int axis, double pixel) const {
    return (pixel - middle_start[axis]) / tile_px;
  }
};

Option colours_option();

/// Those that `view_of_tiles` reads.
const Options& tile_view_options();

/// `usual_tile_px` takes the image's size without its bleed.
TileView view_of_tiles(const Settings& settings, const CompleteSet& set,
                       const std::function<double(PixelSize)>& usual_tile_px);

Settings aim_at_tiles(const Camera& camera, PixelSize size);

}  // namespace whorl
