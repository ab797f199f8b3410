#include "image/picture_motion.hpp"

#include "image/area_filter.hpp"

namespace whorl {

Picture resized(const Picture& picture, const Region& part, PixelSize size) {
  Picture result =
      Picture::blank(static_cast<int>(size.width), static_cast<int>(size.height), !picture.deep.empty());
  const std::vector<Taps> columns = Taps::dividing(part.width, size.width);
  const std::vector<Taps> rows = Taps::dividing(part.height, size.height);
  std::vector<Rgba> row;
  for (int y = 0; y < result.height; ++y) {
    row.assign(part.width, {});
    std::int64_t line = part.y + rows[y].first;
    for (const float weight : rows[y].weights) {
      for (std::int64_t x = 0; x < part.width; ++x) row[x] += picture.colour_at(part.x + x, line) * weight;
      ++line;
    }
    for (int x = 0; x < result.width; ++x) result.set(x, y, columns[x].applied_to(row.data()));
  }
  return result;
}

Picture resized(Picture picture, PixelSize size) {
  const PixelSize own{picture.width, picture.height};
  if (size == own) return picture;
  return resized(picture, whole(own), size);
}

}  // namespace whorl
