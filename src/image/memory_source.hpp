#pragma once

#include "image/picture.hpp"
#include "image/pixel_source.hpp"

namespace whorl {

/// Pixels that lie in memory, as one chunk. They must outlive it, unless it shares their `owner`.
class MemorySource final : public PixelSource {
 public:
  /// Only the pixels' format is taken from `format`.
  MemorySource(PixelView pixels, const ImageShape& format, PixelSize size,
               std::shared_ptr<const Bytes> owner = nullptr)
      : pixels_(pixels), shape_(format), owner_(std::move(owner)) {
    shape_.size = shape_.chunk = size;
  }

  explicit MemorySource(const Picture& picture)
      : MemorySource({picture.deep.empty() ? picture.rgba.data() : bytes_of(picture.deep).data(),
                      (picture.deep.empty() ? std::size_t{4} : 8) * picture.width},
                     {{}, 4, {}, picture.deep.empty() ? 8 : 16}, {picture.width, picture.height}) {}

  [[nodiscard]] const ImageShape& shape() const override { return shape_; }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override {
    return std::make_unique<Reader>(*this);
  }

 private:
  struct Reader final : PixelReader {
    explicit Reader(const MemorySource& memory) : source(memory) {}
    PixelView read(const Region& region) override {
      return source.pixels_.from(region.x, region.y, source.shape_.pixel_bytes());
    }
    const MemorySource& source;
  };

  PixelView pixels_;
  ImageShape shape_;
  std::shared_ptr<const Bytes> owner_;
};

}  // namespace whorl
