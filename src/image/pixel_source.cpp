#include "image/pixel_source.hpp"

#include <cstring>

namespace whorl {

ImageShape ImageShape::with_size(PixelSize other) const {
  constexpr std::int64_t widest = 8192;
  const std::int64_t width = round_up(ceil_div(other.width, ceil_div(other.width, widest)), 16);
  return {other, channels, {width, other.height > 16 ? 32 : 16}, bits, is_cmyk};
}

void copy_region(PixelReader& reader, const ImageShape& shape, const Region& region, std::uint8_t* target,
                 std::size_t stride) {
  const Pieces pieces(region, shape.chunk);
  for (std::int64_t index = 0; index < pieces.count(); ++index) {
    const Region piece = pieces[index];
    const PixelView view = reader.read(piece);
    std::uint8_t* corner =
        target + (piece.y - region.y) * stride + (piece.x - region.x) * shape.pixel_bytes();
    for (std::int64_t y = 0; y < piece.height; ++y) {
      std::memcpy(corner + y * stride, view.row(y), piece.width * shape.pixel_bytes());
    }
  }
}

PixelView copy_region(PixelReader& reader, const ImageShape& shape, const Region& region, Bytes& buffer) {
  const std::size_t stride = region.width * shape.pixel_bytes();
  buffer.resize(stride * region.height);
  copy_region(reader, shape, region, buffer.data(), stride);
  return {buffer.data(), stride};
}

PixelView view_region(PixelReader& reader, const PixelSource& source, const Region& region, Bytes& buffer) {
  const Pieces chunks(region, source.shape().chunk);
  const bool is_one_read = chunks[0].height == region.height && chunks.count() <= source.chunks_per_read();
  return is_one_read ? reader.read(region) : copy_region(reader, source.shape(), region, buffer);
}

}  // namespace whorl
