#pragma once

#include "image/batch_encoder.hpp"

namespace whorl {

/// One thread's way from a source to chunks as HDF5 and TIFF hold them: padded with zeros, and compressed.
class ChunkEncoder final : public PieceEncoder {
 public:
  ChunkEncoder(const PixelSource& source, PixelSize chunk, Compression compression);

  PixelReader& reader() override { return *reader_; }
  /// The region is at most a chunk large, and goes to the chunk's top left corner.
  std::uint32_t encode(const Region& region, Bytes& encoded) override;

 private:
  [[nodiscard]] bool is_chunk_of_source(const Region& region) const;
  ByteView padded_pixels(const Region& region);

  ImageShape shape_;
  PixelSize chunk_;
  Compression compression_;
  std::unique_ptr<PixelReader> reader_;
  Deflater deflater_;
  Bytes padded_;
};

/// For the chunks of an area, which are counted from its corner.
BatchEncoder chunk_batches(const PixelSource& source, const Region& area, PixelSize chunk,
                           Compression compression, const Context& context);

}  // namespace whorl
