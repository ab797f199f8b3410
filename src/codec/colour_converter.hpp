#pragma once

#include "base/context.hpp"
#include "codec/black_plate.hpp"
#include "codec/colour_profile.hpp"
#include "image/pixel_source.hpp"

namespace whorl {

/// From what samples mean to what they are to mean. An empty profile is sRGB.
struct ColourRoute {
  Bytes from{};
  Bytes to{};
  Intent intent = Intent::perceptual;
  /// Whether greys become black ink alone, and black ink alone stays so.
  bool preserves_black = false;
  /// If it is set, the samples come as linear light, which this encodes first.
  std::shared_ptr<const LightCurve> light{};

  /// Nothing if it cannot serve.
  [[nodiscard]] std::optional<ColourTransform> transform(bool is_from_cmyk, const ImageShape& target) const;
};

/// Gives pixels another format: fewer bits, white paper under their alpha, or a press's colours.
class ColourConverter {
 public:
  /// The size of `to` tells whether a table of all colours would pay.
  ColourConverter(const ImageShape& from, const ImageShape& to, const ColourRoute& route,
                  const Context& context);

  /// The source has the format of `from`. It and the converter must outlive the result.
  [[nodiscard]] std::shared_ptr<const PixelSource> applied_to(const PixelSource& source) const;

  /// The pixels themselves if nothing changes, and else a view of `result`.
  PixelView converted(PixelView pixels, PixelSize size, Bytes& result) const;

 private:
  [[nodiscard]] bool changes_nothing() const {
    return !transform_ && !light_ && from_.pixel_bytes() == to_.pixel_bytes();
  }
  void convert(const std::uint8_t* from, std::uint8_t* to, std::int64_t pixels) const;
  void transform(const std::uint8_t* from, std::uint8_t* to, std::int64_t pixels) const;
  void tabulate(const Context& context);
  /// Of the pixels that the transform takes.
  [[nodiscard]] int kept_channels() const { return from_.is_cmyk || to_.has_alpha() ? 4 : 3; }

  ImageShape from_;
  ImageShape to_;
  std::shared_ptr<const LightCurve> light_;
  bool preserves_black_;
  std::optional<ColourTransform> transform_;
  std::optional<BlackPlate> black_plate_;
  /// What the transform makes of each 8-bit colour.
  Bytes table_;
};

}  // namespace whorl
