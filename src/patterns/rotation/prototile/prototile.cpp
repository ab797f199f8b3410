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

/// The least and the largest alpha within a square around a pixel.
std::pair<int, int> alphas_around(const Picture& picture, int x, int y, int radius) {
  std::pair range(255, 0);
  for (int row = std::max(y - radius, 0); row <= std::min(y + radius, picture.height - 1); ++row) {
    for (int column = std::max(x - radius, 0); column <= std::min(x + radius, picture.width - 1); ++column)
      range = {std::min<int>(range.first, picture.at(column, row)[3]),
               std::max<int>(range.second, picture.at(column, row)[3])};
  }
  return range;
}

Bytes coverage_of(const Picture& picture, Edges edges) {
  Bytes coverage(edges == Edges::none ? 0 : picture.rgba.size() / 4);
  for (std::size_t at = 0; at < coverage.size(); ++at) {
    const int alpha = coverage[at] = picture.rgba[4 * at + 3];
    if (edges == Edges::all || alpha == 0 || alpha == 255) continue;
    const auto [least, most] =
        alphas_around(picture, static_cast<int>(at % picture.width), static_cast<int>(at / picture.width), 2);
    coverage[at] = least > 0 ? 255 : (255 * alpha + most / 2) / most;
  }
  return coverage;
}

}  // namespace

Bytes Finish::apply(Picture& picture) const {
  Bytes coverage = coverage_of(picture, edges);
  if (deepens && picture.deep.empty()) {
    picture.deep.resize(picture.rgba.size());
    std::ranges::transform(picture.rgba, picture.deep.begin(), rescaled<std::uint16_t, std::uint8_t>);
  }
  for (int y = 0; (is_opaque || opacity < 1) && y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const Rgba colour = picture.colour_at(x, y);
      picture.set(x, y, (is_opaque ? over(colour, {1, 1, 1, 1}) : colour) * opacity);
    }
  }
  return coverage;
}

bool has_only_smoothed_edges(const Picture& picture) {
  const std::int64_t pixels = std::int64_t{picture.width} * picture.height;
  std::int64_t solid = 0;
  std::int64_t clear = 0;
  for (std::int64_t at = 0; at < pixels; ++at) {
    solid += picture.rgba[4 * at + 3] >= 250 ? 1 : 0;
    clear += picture.rgba[4 * at + 3] == 0 ? 1 : 0;
  }
  if (solid == 0 || clear == 0) return false;
  // Editors leave a few stray pixels, and lines end in faint tips.
  std::int64_t tolerated = (pixels - clear) / 100;
  for (std::int64_t at = 0; at < pixels && tolerated >= 0; ++at) {
    if (picture.rgba[4 * at + 3] == 0 || picture.rgba[4 * at + 3] >= 250) continue;
    const auto [least, most] =
        alphas_around(picture, static_cast<int>(at % picture.width), static_cast<int>(at / picture.width), 3);
    if (most - least < 96 || (least > 0 && most < 250)) --tolerated;
  }
  return tolerated >= 0;
}

bool Prototile::has_edges_on_edges() const {
  if (coverage.empty()) return false;
  const auto is_edge = [&](std::size_t at) {
    const std::size_t below = at + std::size_t{4} * picture.width;
    return (picture.rgba[at] == 0) != (picture.rgba[at + 4] == 0) ||
           (picture.rgba[at] == 0) != (picture.rgba[below] == 0);
  };
  std::int64_t edges = 0;
  std::int64_t shared = 0;
  // The neighbours of a pixel lie on the other side after the turn.
  const std::size_t end = picture.rgba.size() - std::size_t{4} * picture.width;
  for (std::size_t at = 3; at + 4 < end; at += 4) {
    if (!is_edge(at)) continue;
    ++edges;
    shared += is_edge(end - 2 - at) ? 1 : 0;
  }
  return 3 * shared > edges;
}

bool Prototile::is_its_own_half_turn() const {
  const auto is_symmetric = [](const auto& samples) {
    for (std::size_t at = 0; at < samples.size() / 2; at += 4) {
      if (!std::equal(&samples[at], &samples[at] + 4, samples.end() - 4 - at)) return false;
    }
    return true;
  };
  return is_symmetric(picture.rgba) && is_symmetric(picture.deep);
}

double Prototile::roughness(double pixels_per_unit) const {
  constexpr int points = 4096;
  const double step = 0.7 / pixels_per_unit;
  double sum = 0;
  for (int point = 0; point < points; ++point) {
    const Offset place{((2.0 * point + 1) / points - 1) * (half_box.x - step),
                       (2 * threshold_for(point) - 1) * (half_box.y - step)};
    const double one = at(place, 0.5).alpha;
    const double other = at({place.x + step, place.y + step}, 0.5).alpha;
    sum += one + other > 0 ? (one - other) * (one - other) / ((one + other) * (one + other)) : 0;
  }
  return sum / points;
}

bool Prototile::is_line_art() const {
  std::int64_t solid = 0;
  std::int64_t partial = 0;
  for (std::size_t at = 3; at < picture.rgba.size(); at += 4) {
    solid += picture.rgba[at] >= 250 ? 1 : 0;
    partial += picture.rgba[at] > 0 && picture.rgba[at] < 250 ? 1 : 0;
  }
  return 2 * partial < solid;
}

Prototile place_in_box(Picture picture, Method method, Fit fit, std::optional<PixelSize> fitted,
                       double scale) {
  const Offset box = half_box(method);
  const auto [width, height] = fitted.value_or(PixelSize{picture.width, picture.height});
  const Offset stretched{static_cast<double>(width) / (2 * box.x), static_cast<double>(height) / (2 * box.y)};
  const auto [least, most] = std::minmax(stretched.x, stretched.y);
  // No picture has a hexagon's exact proportions. A margin of under half its pixel is rounding, not a gap.
  const double margin = (most - least) * (stretched.x < stretched.y ? box.x : box.y);
  Offset density = fit == Fit::contain && margin >= 0.5 ? Offset{most, most}
                   : fit == Fit::cover                  ? Offset{least, least}
                                                        : stretched;
  density = {density.x / scale, density.y / scale};
  const bool has_margin =
      std::max(density.x * box.x - picture.width / 2.0, density.y * box.y - picture.height / 2.0) >= 0.5;
  const Opacity opacity = has_margin ? Opacity::uneven : opacity_of(picture);
  return {std::move(picture), box, density, opacity};
}

}  // namespace whorl::rotation
