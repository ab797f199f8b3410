#include "patterns/common/even_light.hpp"

#include <algorithm>
#include <cmath>

#include "base/integer.hpp"
#include "base/pipeline.hpp"

namespace whorl {

Rgba smoothed_at(const Texels& grid, double u, double v, double reach) {
  Rgba sum;
  double total = 0;
  for (int y = std::max(static_cast<int>(v - reach), 0); y < std::min<double>(v + reach, grid.height); ++y) {
    for (int x = std::max(static_cast<int>(u - reach), 0); x < std::min<double>(u + reach, grid.width); ++x) {
      const double weight =
          std::max(reach - std::abs(x + 0.5 - u), 0.0) * std::max(reach - std::abs(y + 0.5 - v), 0.0);
      sum += grid.colour_at(x, y) * static_cast<float>(weight);
      total += weight;
    }
  }
  return sum * static_cast<float>(1 / total);
}

Picture evenly_lit(const Context& context, const Picture& photo, int side) {
  const Texels coarse =
      area_filtered(photo, whole({photo.width, photo.height}), std::min(photo.width * 4 / side, photo.width),
                    std::min(photo.height * 4 / side, photo.height));
  const Rgba mean = area_filtered(coarse, 1, 1).colours.front();
  Texels light = coarse;
  for (int y = 0; y < coarse.height; ++y) {
    for (int x = 0; x < coarse.width; ++x)
      light.colours[y * coarse.width + x] = smoothed_at(coarse, x + 0.5, y + 0.5, 3);
  }
  // Each column lies between two of the light's.
  std::vector<std::pair<int, float>> columns;
  const double step = static_cast<double>(light.width) / photo.width;
  for (int x = 0; x < photo.width; ++x) {
    const double place = std::clamp((x + 0.5) * step - 0.5, 0.0, light.width - 1.0);
    columns.emplace_back(static_cast<int>(place), static_cast<float>(place - std::floor(place)));
  }
  Picture result = Picture::blank(photo.width, photo.height, !photo.deep.empty());
  run_in_parallel(context, ceil_div(photo.height, 16), [&](int, std::int64_t band) {
    std::vector<Rgba> line(light.width + 1);
    for (auto y = static_cast<int>(16 * band); y < std::min<int>(16 * band + 16, photo.height); ++y) {
      for (int x = 0; x < light.width; ++x)
        line[x] = smoothed_at(light, x + 0.5, (y + 0.5) * light.height / photo.height, 1);
      for (int x = 0; x < photo.width; ++x) {
        const auto [left, share] = columns[x];
        const ColourLanes local = line[left].lanes() * (1 - share) + line[left + 1].lanes() * share;
        const Rgba colour = photo.colour_at(x, y);
        ColourLanes levelled = colour.lanes() * (mean.lanes() + 0.02F) / (local + 0.02F);
        levelled = levelled < colour.alpha ? levelled : colour.alpha;
        levelled[3] = colour.alpha;
        result.set(x, y, std::bit_cast<Rgba>(levelled));
      }
    }
  });
  return result;
}

}  // namespace whorl
