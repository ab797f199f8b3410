#pragma once

#include "image/pixel_source.hpp"

namespace whorl {

/// One thread's way from a source to chunks as HDF5 and TIFF hold them: padded with zeros, and compressed.
class ChunkEncoder {
 public:
  ChunkEncoder(const PixelSource& source, PixelSize chunk, Compression compression);

  /// The region is at most a chunk large, and goes to the chunk's top left corner.
  void encode(const Region& region, Bytes& encoded);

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

}  // namespace whorl
