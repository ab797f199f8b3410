#include "patterns/rotation/prototile/prototile.hpp"

#include <algorithm>

namespace whorl::rotation {
namespace {

Opacity opacity_of(const Picture& picture) {
  const std::uint8_t first = picture.rgba[3];
  for (std::size_t at = 3; at < picture.rgba.size(); at += 4) {
    if (picture.rgba[at] != first) return Opacity::uneven;
  }
  return first == 255 ? Opacity::opaque : Opacity::even;
}

}  // namespace

Prototile place_in_box(Picture picture, Method method, Fit fit) {
  const Offset box = half_box(method);
  const Offset stretched{picture.width / (2 * box.x), picture.height / (2 * box.y)};
  const auto [least, most] = std::minmax(stretched.x, stretched.y);
  // No picture has a hexagon's exact proportions. A margin of under half its pixel is rounding, not a gap.
  const double margin = (most - least) * (stretched.x < stretched.y ? box.x : box.y);
  const bool has_margin = fit == Fit::contain && margin >= 0.5;
  const Offset density = has_margin          ? Offset{most, most}
                         : fit == Fit::cover ? Offset{least, least}
                                             : stretched;
  const Opacity opacity = has_margin ? Opacity::uneven : opacity_of(picture);
  return {std::move(picture), box, density, opacity};
}

}  // namespace whorl::rotation
