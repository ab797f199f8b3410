#pragma once

#include "image/colour.hpp"
#include "job/option_reader.hpp"
#include "patterns/common/grid/stochastic_tiling.hpp"
#include "patterns/common/plan.hpp"

namespace whorl {

/// Where an image lies on a stochastic tiling, whose tiles are one unit wide.
struct GridView {
  ImageShape shape;
  Colour background{};
  std::int64_t seed = 0;
  StochasticTiling tiling;
  double tile_px = 1;
  /// Across and down: the tile under the image's middle, and the pixel at which it starts.
  std::array<std::int64_t, 2> middle_tile{};
  std::array<double, 2> middle_start{};

  Camera camera;
  std::vector<std::string> notes;

  /// A plan with the shape and the camera of this view.
  [[nodiscard]] Plan start_plan() const;
  /// Tiles from the middle one to a place that is given in pixels.
  [[nodiscard]] double tiles_to(int axis, double pixel) const {
    return (pixel - middle_start[axis]) / tile_px;
  }
};

constexpr int most_tile_colours = 8;
inline const Option colours_option{"colors", integer_value("C", 2, most_tile_colours),
                                   "Colours of corners or edges; a set has C^4 tiles"};
inline const Option wrap_option{"wrap", text_value("MxN"),
                                "Repeat after so many tiles; the image is then one repeat, without a seam"};
inline const Option save_tiles_option{
    "save-tiles", path_value("FILE"), "Write the tile set too, or only that without -o", {.role = Role::run}};

/// Those that `view_of_grid` reads.
Options grid_view_options();

/// `usual_tile_px` takes the image's size without its bleed.
GridView view_of_grid(OptionReader& options, const CompleteSet& set,
                      const std::function<double(PixelSize)>& usual_tile_px);

Settings aim_at_grid(const Camera& camera, PixelSize size);

}  // namespace whorl
