#include "plane/texels.hpp"

#include "base/stop.hpp"

namespace whorl {
namespace {

/// Calls `take` with each source pixel under a texel, and its share of the texel.
template <typename Take>
void for_each_tap(std::int64_t texel, std::int64_t texels, std::int64_t pixels, const Take& take) {
  const std::int64_t from = texel * pixels;
  const std::int64_t to = from + pixels;
  for (std::int64_t pixel = from / texels; pixel * texels < to; ++pixel) {
    const std::int64_t covered = std::min(to, (pixel + 1) * texels) - std::max(from, pixel * texels);
    take(pixel, static_cast<float>(covered) / static_cast<float>(pixels));
  }
}

template <typename Source>
Texels filtered_part(const Source& source, const Region& part, int width, int height) {
  Texels texels{width, height, {}};
  texels.colours.reserve(std::size_t{1} * width * height);
  std::vector<Rgba> row;
  for (int y = 0; y < height; ++y) {
    throw_if_stopped();
    row.assign(part.width, {});
    for_each_tap(y, height, part.height, [&](std::int64_t line, float share) {
      for (std::int64_t x = 0; x < part.width; ++x)
        row[x] += source.colour_at(part.x + x, part.y + line) * share;
    });
    if (width == part.width) {
      texels.colours.insert(texels.colours.end(), row.begin(), row.end());
      continue;
    }
    for (int x = 0; x < width; ++x) {
      Rgba sum;
      for_each_tap(x, width, part.width,
                   [&](std::int64_t column, float share) { sum += row[column] * share; });
      texels.colours.push_back(sum);
    }
  }
  return texels;
}

}  // namespace

Texels area_filtered(const Picture& picture, const Region& part, int width, int height) {
  return filtered_part(picture, part, width, height);
}

Texels area_filtered(const Texels& texels, int width, int height) {
  return filtered_part(texels, whole({texels.width, texels.height}), width, height);
}

void PackedTexels::add(const Rgba& colour) {
  const auto whole_number = [this](float value) {
    return quantised(std::min(value, 1.0F), words_each_ == 1 ? 255 : 65535);
  };
  const std::uint32_t red_blue = whole_number(colour.red) | whole_number(colour.blue) << 16;
  const std::uint32_t green_alpha = whole_number(colour.green) | whole_number(colour.alpha) << 16;
  if (words_each_ == 1) {
    words_.push_back(red_blue | green_alpha << 8);
  } else {
    words_.insert(words_.end(), {red_blue, green_alpha});
  }
}

}  // namespace whorl
