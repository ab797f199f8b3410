#include "image/chunk_encoder.hpp"

#include "base/bytes.hpp"

namespace whorl {

ChunkEncoder::ChunkEncoder(const PixelSource& source, PixelSize chunk, Compression compression)
    : shape_(source.shape()),
      chunk_(chunk),
      compression_(compression),
      reader_(source.open_reader()),
      deflater_(compression) {}

std::uint32_t ChunkEncoder::encode(const Region& region, Bytes& encoded) {
  if (!is_chunk_of_source(region) || !reader_->read_encoded(region, compression_, encoded)) {
    const ByteView bytes = deflater_.encode(padded_pixels(region));
    encoded.assign(bytes.begin(), bytes.end());
  }
  return crc32_of(encoded);
}

bool ChunkEncoder::is_chunk_of_source(const Region& region) const {
  const Pieces chunks(whole(shape_.size), shape_.chunk);
  return chunk_ == shape_.chunk && chunks[chunks.index_at(region.x, region.y)] == region;
}

ByteView ChunkEncoder::padded_pixels(const Region& region) {
  const std::size_t stride = chunk_.width * shape_.pixel_bytes();
  if (region.size() == chunk_ && is_chunk_of_source(region)) {
    const PixelView view = reader_->read(region);
    if (view.stride == stride) return {view.data, stride * chunk_.height};
  }
  padded_.resize(stride * chunk_.height);
  copy_region(*reader_, shape_, region, padded_.data(), stride);
  for (std::int64_t y = 0; y < chunk_.height; ++y) {
    std::uint8_t* row = &padded_[y * stride];
    std::fill(row + (y < region.height ? region.width * shape_.pixel_bytes() : 0), row + stride, 0);
  }
  return padded_;
}

BatchEncoder chunk_batches(const PixelSource& source, const Region& area, PixelSize chunk,
                           Compression compression, const Context& context) {
  return {source, area, {chunk}, compression, context, [&source, chunk, compression] {
            return std::make_unique<ChunkEncoder>(source, chunk, compression);
          }};
}

}  // namespace whorl
