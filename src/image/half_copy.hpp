#pragma once

#include <memory>

#include "base/files.hpp"
#include "image/pixel_source.hpp"

namespace whorl {

/// An image at half its sides, rounded up. It is made from blocks that are in memory for another reason, and
/// kept uncompressed in a folder, with a file for each block. So each file has one writer, on whichever node.
class HalfCopy final : public PixelSource {
 public:
  /// The original comes in blocks of `block`, whose sides are even. The folder exists, and errors call it
  /// `name`.
  HalfCopy(const ImageShape& format, PixelSize original, PixelSize block, Path folder, Path name);

  /// The half of one block, while it is made. Any threads and ranks may make them, each once.
  class Part {
   public:
    Part(const HalfCopy& copy, const Region& block);
    /// The block's next rows. Only the last may be odd in number.
    void add(PixelView pixels, std::int64_t rows);
    /// The mark stands for what else was made of the block.
    void finish(std::uint32_t mark);

   private:
    ImageShape shape_;
    std::int64_t width_;
    File file_;
    Bytes scratch_;
    Bytes half_;
    std::uint32_t crc_ = 0;
  };

  /// Whether the block was added whole, and with that mark.
  [[nodiscard]] bool holds(const Region& block, std::uint32_t mark) const;

  [[nodiscard]] const ImageShape& shape() const override { return shape_; }
  /// Once all of the original is added.
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override;

 private:
  class Reader;

  [[nodiscard]] Path path_at(std::int64_t x, std::int64_t y) const;
  [[nodiscard]] std::size_t bytes_of_half(const Region& block) const;

  ImageShape shape_;
  /// A file's share of this image.
  PixelSize part_;
  Path folder_;
  Path name_;
};

}  // namespace whorl
