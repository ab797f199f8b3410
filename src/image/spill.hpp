#pragma once

#include "base/files.hpp"
#include "image/pixel_source.hpp"

namespace whorl {

/// An image that is too large for memory, kept in a file that has no name and so never outlives the process.
class Spill final : public PixelSource {
 public:
  /// The file takes space beside `neighbour`, after which errors name it.
  Spill(const ImageShape& shape, const Path& neighbour);

  /// Takes the next chunk, row by row: a zlib stream of its pixels, with no padding.
  void add(ByteView deflated);

  [[nodiscard]] const ImageShape& shape() const override { return shape_; }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override;

 private:
  class Reader;

  ImageShape shape_;
  std::unique_ptr<File> file_;
  std::vector<std::uint64_t> starts_ = {0};
};

}  // namespace whorl
