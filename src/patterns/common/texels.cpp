#include "patterns/common/texels.hpp"

#include "image/area_filter.hpp"

namespace whorl {
namespace {

template <typename Source>
Texels filtered_part(const Source& source, const Region& part, int width, int height) {
  Texels texels{width, height, {}};
  texels.colours.reserve(std::size_t{1} * width * height);
  const std::vector<Taps> columns = Taps::dividing(part.width, width);
  std::vector<Rgba> row;
  for (const Taps& lines : Taps::dividing(part.height, height)) {
    row.assign(part.width, {});
    std::int64_t y = part.y + lines.first;
    for (const float weight : lines.weights) {
      for (std::int64_t x = 0; x < part.width; ++x) row[x] += source.colour_at(part.x + x, y) * weight;
      ++y;
    }
    if (width == part.width) {
      texels.colours.insert(texels.colours.end(), row.begin(), row.end());
      continue;
    }
    for (const Taps& column : columns) texels.colours.push_back(column.applied_to(row.data()));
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
