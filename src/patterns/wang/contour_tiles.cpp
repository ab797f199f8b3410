#include "patterns/wang/atlas.hpp"

#include <cmath>

#include "base/pipeline.hpp"

namespace whorl::wang {
namespace {

/// From 0 to 1. It is level across each border, so neighbours join smoothly.
double height_at(const CompleteSet& set, bool spans_all, const TileColours& tile, double u, double v) {
  const auto eased = [](double t) { return t * t * (3 - 2 * t); };
  const auto level = [&](int which) {
    return spans_all ? tile[which] / (set.colours - 1.0) : (tile[which] + 0.5) / set.colours;
  };
  const auto between = [&](double from, double to, double t) { return from + (to - from) * eased(t); };
  if (set.kind == TileKind::corner)
    return between(between(level(3), level(0), u), between(level(2), level(1), u), v);
  const auto bump = [&](double t) { return eased(1 - std::abs(2 * t - 1)); };
  const double sum =
      bump(u) * (between(level(0), level(2), v) - 0.5) + bump(v) * (between(level(3), level(1), u) - 0.5);
  return 0.5 + sum / std::sqrt(1 + 3 * bump(u) * bump(v));
}

}  // namespace

Picture contour_tiles(const Context& context, const AtlasGrid& grid, const Palette& palette, Levels levels) {
  const int contour_bands = levels == Levels::amid_bands ? std::min(grid.set.colours, 8) : 7;
  std::vector<Rgba> bands(contour_bands + 1);
  for (int band = 0; band <= contour_bands; ++band)
    bands[band] = premultiplied(palette.at(band / (contour_bands - 1.0)).data());
  const int side = grid.side;
  Picture atlas = grid.blank_atlas(false);
  const std::vector<Region> regions = grid.tile_regions();
  run_in_parallel(context, std::ssize(regions), [&](int, std::int64_t index) {
    const TileColours tile = grid.colours_of(static_cast<int>(index));
    const auto place = [&](double x, double y) {
      return std::clamp(height_at(grid.set, levels == Levels::end_to_end, tile, x / side, y / side), 0.0,
                        1.0) *
             contour_bands;
    };
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) {
        // A contour is one pixel wide, however steep the ground.
        const double a = place(x, y), b = place(x + 1, y + 1), c = place(x + 1, y), d = place(x, y + 1);
        const double slope = std::sqrt(((a - b) * (a - b) + (c - d) * (c - d)) / 2) + 1e-9;
        const double middle = (a + b + c + d) / 4;
        const int contour = std::clamp(static_cast<int>(std::lround(middle)), 1, contour_bands - 1);
        const auto above = static_cast<float>(std::clamp(0.5 + (middle - contour) / slope, 0.0, 1.0));
        Rgba colour = bands[contour - 1] * (1 - above);
        atlas.set(regions[index].x + x, regions[index].y + y, colour += bands[contour] * above);
      }
    }
  });
  return atlas;
}

}  // namespace whorl::wang
