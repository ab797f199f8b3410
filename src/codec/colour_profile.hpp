#pragma once

#include <memory>
#include <optional>

#include "codec/raw_picture.hpp"

// ICC profiles, through Little CMS.

namespace whorl {

/// In the order of the ICC's numbers.
enum class Intent { perceptual, relative, saturation, absolute };

/// What Whorl's own pixels mean.
const Bytes& srgb_profile();

/// For Lab samples, which need none of their own.
const Bytes& lab_profile();

/// Nothing if it is no profile, or one for other colours.
std::optional<ColourModel> model_of_profile(ByteView profile);

/// One side of a transform: what the samples mean, and how they lie.
struct ColourSpace {
  ByteView profile;
  ColourModel model = ColourModel::rgb;
  /// Alpha is passed over, and not copied.
  bool has_alpha = false;
  int bits = 8;
};

/// Any thread may use it.
class ColourTransform {
 public:
  /// Nothing if a profile is damaged, describes another model, or does not work in this direction.
  static std::optional<ColourTransform> between(const ColourSpace& from, const ColourSpace& to,
                                                Intent intent);

  void apply(const void* from, void* to, std::size_t pixels) const;

 private:
  std::shared_ptr<void> transform_;
};

/// Whether taking grey or RGB samples for sRGB would be off by at most one step in 255.
bool is_like_srgb(ByteView profile, ColourModel model);

}  // namespace whorl
