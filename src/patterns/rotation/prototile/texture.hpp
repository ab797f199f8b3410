#pragma once

#include <functional>
#include <span>
#include <vector>

#include "image/area_filter.hpp"
#include "patterns/rotation/prototile/prototile.hpp"

namespace whorl::rotation {

/// Where the texels lie along one axis of the box. They are symmetric about its centre.
struct TexelAxis {
  int count = 0;
  /// In picture pixels: the distance between texels, and the width of the box filter.
  double step = 1;
  double window = 1;
  /// Texels to one pattern unit.
  double density = 1;
  /// In picture pixels: the picture's side, and half the box's.
  std::int64_t pixels = 0;
  double reach = 0;

  /// `density` is the picture's pixels to one pattern unit.
  static TexelAxis along(std::int64_t pixels, double density, double half_box, double samples_per_unit);

  /// How so many texels weigh the picture's pixels. Any past the last are like it.
  [[nodiscard]] std::vector<Taps> taps(std::int64_t first, std::int64_t texels) const;
  [[nodiscard]] double centre() const { return (count - 1) / 2.0; }
};

/// A texel as kernels read it at 16 bits: red and blue, then green and alpha.
inline std::array<std::uint32_t, 2> deep_words(const Rgba& texel) {
  const auto word = [](float value) { return std::min(quantised(value, 65535), 65535U); };
  return {word(texel.red) | word(texel.blue) << 16, word(texel.green) | word(texel.alpha) << 16};
}

/// The prototile, filtered for one size. Interpolating it linearly gives the average over a sample's area
/// when that is larger than a picture pixel, and a smooth enlargement when it is smaller.
class Texture {
 public:
  /// The prototile must outlive the texture.
  Texture(const Prototile& prototile, double samples_per_unit);

  [[nodiscard]] const TexelAxis& across() const { return across_; }
  [[nodiscard]] const TexelAxis& down() const { return down_; }

  /// Makes the rows from `first` up to `end`, one at a time.
  void for_each_row(int first, int end,
                    const std::function<void(int y, std::span<const Rgba> texels)>& take) const;

 private:
  const Prototile& prototile_;
  TexelAxis across_;
  TexelAxis down_;
};

/// A whole texture in the host's memory.
class TextureSampler {
 public:
  TextureSampler(const Prototile& prototile, double samples_per_unit);

  /// From the box's centre.
  [[nodiscard]] Rgba at(Offset offset) const;

 private:
  Texture texture_;
  std::vector<Rgba> texels_;
};

}  // namespace whorl::rotation
