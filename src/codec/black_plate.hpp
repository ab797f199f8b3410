#pragma once

#include "codec/colour_profile.hpp"

namespace whorl {

/// Prints greys in black ink alone, which needs no register. Colours near grey move a part of the way, so
/// that no step shows.
class BlackPlate {
 public:
  /// `from` is an RGB profile and `to` a CMYK one.
  BlackPlate(ByteView from, ByteView to, Intent intent);

  /// Changes the inks that the profile has made of some colours.
  template <typename Sample>
  void apply(const Sample* rgb, Sample* inks, std::int64_t pixels) const;

 private:
  static constexpr int greys = 256;

  /// For each grey, from 0 to 1: the inks that the profile gives, and the black that is as light by itself.
  std::array<std::array<float, 4>, greys> usual_{};
  std::array<float, greys> black_{};
};

}  // namespace whorl
