#include "image/pixel_source.hpp"

#include <cstring>

namespace whorl {

ImageShape shape_with_wide_chunks(PixelSize size, int channels) {
  constexpr std::int64_t widest = 8192;
  const std::int64_t width = round_up(ceil_div(size.width, ceil_div(size.width, widest)), 16);
  return {size, channels, {width, size.height > 16 ? 32 : 16}};
}

void copy_region(PixelReader& reader, const ImageShape& shape, const Region& region, std::uint8_t* target,
                 std::size_t stride) {
  const Pieces pieces(region, shape.chunk);
  for (std::int64_t index = 0; index < pieces.count(); ++index) {
    const Region piece = pieces[index];
    const PixelView view = reader.read(piece);
    std::uint8_t* corner = target + (piece.y - region.y) * stride + (piece.x - region.x) * shape.channels;
    for (std::int64_t y = 0; y < piece.height; ++y) {
      std::memcpy(corner + y * stride, view.row(y), piece.width * shape.channels);
    }
  }
}

}  // namespace whorl
