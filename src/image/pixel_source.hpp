#pragma once

#include <memory>

#include "base/bytes.hpp"
#include "image/deflate.hpp"
#include "image/region.hpp"

namespace whorl {

/// Overlap depths travel as images with this many channels: the bytes of a little-endian integer.
constexpr int depth_bytes = 8;

/// An image, RGB or RGBA with straight alpha, and the chunks in which it is best read.
struct ImageShape {
  PixelSize size;
  int channels = 3;
  PixelSize chunk;
  /// 8, or 16 with the low byte first.
  int bits = 8;
  /// Whether the four channels are inks instead.
  bool is_cmyk = false;

  [[nodiscard]] bool has_alpha() const { return channels == 4 && !is_cmyk; }
  [[nodiscard]] bool is_depths() const { return channels == depth_bytes; }
  [[nodiscard]] int pixel_bytes() const { return channels * bits / 8; }
  [[nodiscard]] std::size_t chunk_bytes() const { return chunk.area() * pixel_bytes(); }

  /// The same pixels at another size. Chunks are wide and flat because a pattern's row repeats itself within
  /// deflate's 32 KB window. Their sides are multiples of 16, which makes them valid TIFF tiles.
  [[nodiscard]] ImageShape with_size(PixelSize other) const;
};

struct PixelView {
  const std::uint8_t* data = nullptr;
  std::size_t stride = 0;

  [[nodiscard]] const std::uint8_t* row(std::int64_t y) const { return data + y * stride; }
  [[nodiscard]] PixelView from(std::int64_t x, std::int64_t y, int pixel_bytes) const {
    return {row(y) + x * pixel_bytes, stride};
  }
};

/// One thread's access to a source.
class PixelReader {
 public:
  virtual ~PixelReader() = default;

  /// The region lies inside `chunks_per_read()` chunks of one row. The view is valid until the next call.
  virtual PixelView read(const Region& region) = 0;

  /// Announces reads that all lie in a region, which the reader may then make at once.
  virtual void expect(const Region& /*region*/) {}

  /// Gives a whole padded chunk as `compression` would encode it, if the source holds it that way.
  virtual bool read_encoded(const Region& /*chunk*/, Compression /*compression*/, Bytes& /*encoded*/) {
    return false;
  }
};

struct Packing;
class OwnDeflater;

/// Pixels on demand: a pattern on a device, or a store.
class PixelSource {
 public:
  virtual ~PixelSource() = default;
  [[nodiscard]] virtual const ImageShape& shape() const = 0;
  /// How many chunks, side by side, one read may cover.
  [[nodiscard]] virtual std::int64_t chunks_per_read() const { return 1; }
  /// How many pixels a reader had best be told to expect at once, or 0 if that does not help.
  [[nodiscard]] virtual std::int64_t pixels_per_batch() const { return 0; }
  /// Null unless the source deflates that area itself. The source must outlive the result.
  [[nodiscard]] virtual std::shared_ptr<const OwnDeflater> own_deflater(const Region& /*area*/,
                                                                        const Packing& /*packing*/,
                                                                        Compression /*compression*/) const {
    return nullptr;
  }
  /// The source must outlive its readers.
  [[nodiscard]] virtual std::unique_ptr<PixelReader> open_reader() const = 0;
};

/// Copies any region of a source into rows that are `stride` bytes apart.
void copy_region(PixelReader& reader, const ImageShape& shape, const Region& region, std::uint8_t* target,
                 std::size_t stride);

/// The same into a buffer, which grows to fit.
PixelView copy_region(PixelReader& reader, const ImageShape& shape, const Region& region, Bytes& buffer);

/// The same, but with no copy where one read gives the region. The view is valid until the next read.
PixelView view_region(PixelReader& reader, const PixelSource& source, const Region& region, Bytes& buffer);

}  // namespace whorl
