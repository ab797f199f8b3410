#include "patterns/rotation/prototile/prototile.hpp"

#include <algorithm>

namespace whorl::rotation {
namespace {

Opacity opacity_of(const Picture& picture) {
  const auto opacity_in = [](const auto& samples, int full) {
    for (std::size_t at = 3; at < samples.size(); at += 4) {
      if (samples[at] != samples[3]) return Opacity::uneven;
    }
    return samples[3] == full ? Opacity::opaque : Opacity::even;
  };
  const Opacity opacity = opacity_in(picture.rgba, 255);
  // Duplicates bring out what 8 bits round away.
  return opacity == Opacity::even && !picture.deep.empty() ? opacity_in(picture.deep, 65535) : opacity;
}

}  // namespace

bool Prototile::is_line_art() const {
  std::int64_t solid = 0;
  std::int64_t partial = 0;
  for (std::size_t at = 3; at < picture.rgba.size(); at += 4) {
    solid += picture.rgba[at] >= 250 ? 1 : 0;
    partial += picture.rgba[at] > 0 && picture.rgba[at] < 250 ? 1 : 0;
  }
  return 2 * partial < solid;
}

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
