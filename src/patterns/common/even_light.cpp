#include "patterns/common/even_light.hpp"

#include <algorithm>
#include <cmath>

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
  Picture result = photo;
  run_in_parallel(context, photo.height, [&](int, std::int64_t row) {
    const auto y = static_cast<int>(row);
    std::vector<Rgba> line(light.width + 1);
    for (int x = 0; x < light.width; ++x)
      line[x] = smoothed_at(light, x + 0.5, (y + 0.5) * light.height / photo.height, 1);
    const double step = static_cast<double>(light.width) / photo.width;
    for (int x = 0; x < photo.width; ++x) {
      const double place = std::clamp((x + 0.5) * step - 0.5, 0.0, light.width - 1.0);
      const auto left = static_cast<int>(place);
      const auto share = static_cast<float>(place - left);
      Rgba local = line[left] * (1 - share);
      local += line[left + 1] * share;
      const Rgba colour = photo.colour_at(x, y);
      const auto levelled = [&](float Rgba::*channel) {
        return std::min(colour.*channel * (mean.*channel + 0.02F) / (local.*channel + 0.02F), colour.alpha);
      };
      result.set(x, y, {levelled(&Rgba::red), levelled(&Rgba::green), levelled(&Rgba::blue), colour.alpha});
    }
  });
  return result;
}

}  // namespace whorl
