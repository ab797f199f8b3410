#pragma once

#include <vector>

#include "image/picture.hpp"
#include "image/pixel_source.hpp"

namespace whorl {

/// Premultiplied colours, row by row.
struct Texels {
  int width = 0;
  int height = 0;
  std::vector<Rgba> colours;

  [[nodiscard]] const Rgba& colour_at(std::int64_t x, std::int64_t y) const { return colours[y * width + x]; }
};

/// A part of a picture at a size that is no larger. Each texel is the mean over its area.
Texels area_filtered(const Picture& picture, const Region& part, int width, int height);
Texels area_filtered(const Texels& texels, int width, int height);

/// Texels as kernels/patterns/common/texels.cl reads them.
class PackedTexels {
 public:
  /// They have 16 bits where the image would show the difference.
  explicit PackedTexels(const ImageShape& image)
      : words_each_(image.bits == 16 || image.has_alpha() ? 2 : 1) {}

  [[nodiscard]] bool equal_the_bytes_of(const Picture& picture) const {
    return words_each_ == 1 && picture.deep.empty() && picture.is_opaque();
  }
  void reserve(std::size_t texels) { words_.reserve(texels * words_each_); }
  void add(const Rgba& colour);
  [[nodiscard]] int count() const { return static_cast<int>(words_.size() / words_each_); }
  [[nodiscard]] const std::vector<std::uint32_t>& words() const { return words_; }

 private:
  int words_each_;
  std::vector<std::uint32_t> words_;
};

}  // namespace whorl
