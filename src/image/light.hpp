#pragma once

#include <functional>

#include "image/picture.hpp"
#include "image/pixel_source.hpp"

// Linear light: samples of 16 bits that are in proportion to the light, so that their mean is what the eye
// sees from afar. Alpha is never changed.

namespace whorl {

/// Both run from 0 to 1.
double srgb_light(double sample);

/// Between the samples of a colour space and light, both with 16 bits.
class LightCurve {
 public:
  /// The function does not fall.
  explicit LightCurve(const std::function<double(double)>& light_of);
  static std::shared_ptr<const LightCurve> srgb();

  template <typename Sample>
  [[nodiscard]] std::uint16_t light_of(Sample sample) const {
    return light_[rescaled<std::uint16_t>(sample)];
  }
  [[nodiscard]] std::uint16_t sample_of(std::uint16_t light) const { return samples_[light]; }

  [[nodiscard]] const std::vector<std::uint16_t>& samples() const { return samples_; }

  [[nodiscard]] Rgba in_light(Colour colour) const;
  [[nodiscard]] Picture in_light(Picture picture) const;
  /// From light to samples of 16 bits.
  void encode(const std::uint8_t* light, std::uint8_t* samples, std::int64_t pixels, int channels) const;

 private:
  std::vector<std::uint16_t> light_;
  std::vector<std::uint16_t> samples_;
};

/// The source and the curve must outlive the result.
std::unique_ptr<PixelSource> decoded_to_light(const PixelSource& source, const LightCurve& curve);

/// What is painted in place of an image of that shape. It has alpha, as kernels take a background of 8 bits.
ImageShape shape_for_light(ImageShape image);

/// Lays such a painting on the background, and encodes it as the image.
std::unique_ptr<PixelSource> encoded_from_light(std::shared_ptr<const PixelSource> painting,
                                                const ImageShape& image, Colour background,
                                                std::shared_ptr<const LightCurve> curve);

}  // namespace whorl
