#pragma once

#include <string_view>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <span>

#include "image/picture.hpp"
#include "image/region.hpp"
#include "patterns/rotation/lattice/method.hpp"

namespace whorl::rotation {

enum class Fit { cover, contain, stretch };

enum class Opacity {
  opaque,
  even,    ///< The same alpha all over the box.
  uneven,  ///< Soft edges, holes or margins.
};

/// Which partly clear pixels are the smoothed edges of strokes, which duplicates do not thicken.
enum class Edges { none, beside_clear, all };

/// What is done to a picture's alpha.
struct Finish {
  bool is_opaque = false;
  float opacity = 1;
  Edges edges = Edges::none;
  /// Whether duplicates could show what 8 bits round away.
  bool deepens = false;

  /// Returns each pixel's coverage, or nothing if there are no edges.
  Bytes apply(Picture& picture) const;
};

/// Whether it is solid or clear but for narrow edges, and has some.
bool has_only_smoothed_edges(const Picture& picture);

/// A picture placed in a method's box, their centres together.
struct Prototile {
  Picture picture;
  Offset half_box;
  /// Picture pixels to one pattern unit.
  Offset density;
  Opacity opacity = Opacity::opaque;
  /// Whether an enlargement takes the nearest pixel.
  bool is_crisp = false;
  /// Whether it is solid or clear but for smoothed edges, so that a repeat in the same place adds nothing.
  bool is_cut_out = false;
  /// So many of the picture's layers stand for one of a tile's, where an opacity is too small for the picture
  /// to hold.
  double faintness = 1;
  Finish finish{};
  /// The share of each pixel that a stroke fills, out of 255. It is empty if each is filled wholly.
  Bytes coverage{};
  /// If tiles melt into each other, their mean colour. Alpha is then a pixel's nearness to the middle.
  std::optional<Rgba> blend{};

  /// Each tile weighs its nearness cubed. Dividing by the root of the squares keeps the contrast, as in Heitz
  /// and Neyret (2018).
  [[nodiscard]] Rgba blended(std::span<const Rgba* const> layers, std::int64_t at) const {
    Rgba sum;
    float squares = 1e-30F;
    for (const Rgba* layer : layers) {
      const float alpha = layer[at].alpha;
      sum += (blend.value()* -alpha += layer[at]) * (alpha * alpha);
      squares += alpha * alpha * alpha * alpha * alpha * alpha;
    }
    sum = sum * (1 / std::sqrt(squares)) += blend.value();
    return {std::clamp(sum.red, 0.0F, 1.0F), std::clamp(sum.green, 0.0F, 1.0F),
            std::clamp(sum.blue, 0.0F, 1.0F), 1};
  }

  [[nodiscard]] float coverage_at(int x, int y) const {
    return coverage.empty() ? 1 : static_cast<float>(coverage[picture.index_of(x, y) / 4]) / 255;
  }

  /// Whether it is solid or clear but for some soft edges.
  [[nodiscard]] bool is_line_art() const;
  /// Whether half a turn lays many of its hard edges on each other, as in a mirrored drawing.
  [[nodiscard]] bool has_edges_on_edges() const;

  [[nodiscard]] bool is_its_own_half_turn() const;
  /// From 0 to 1: how much the alpha changes within a pixel, for its size.
  [[nodiscard]] double roughness(double pixels_per_unit) const;

  /// A sequence of thresholds that is even from 0 to 1.
  static double threshold_for(std::int64_t point) {
    return static_cast<std::uint32_t>(point * 3242174889) * 0x1p-32;
  }

  /// The colour at a point, from the box's centre, of the picture as it is. On an edge it is that of the
  /// stroke if the coverage passes the threshold, and else clear.
  [[nodiscard]] Rgba at(Offset offset, double threshold) const {
    const double x = offset.x * density.x + picture.width / 2.0;
    const double y = offset.y * density.y + picture.height / 2.0;
    if (x < 0 || y < 0 || x >= picture.width || y >= picture.height) return {};
    const int next_x = static_cast<int>(x + 0.5);  // NOLINT(bugprone-incorrect-roundings)
    const int next_y = static_cast<int>(y + 0.5);  // NOLINT(bugprone-incorrect-roundings)
    const std::array columns = {std::max(next_x - 1, 0), std::min(next_x, picture.width - 1)};
    const std::array rows = {std::max(next_y - 1, 0), std::min(next_y, picture.height - 1)};
    const auto alpha = [&](int column, int row) { return picture.at(columns[column], rows[row])[3]; };
    if (picture.deep.empty() && (alpha(0, 0) | alpha(1, 0) | alpha(0, 1) | alpha(1, 1)) == 0) return {};
    const auto share = [&](double distance) {
      return static_cast<float>(is_crisp ? std::floor(distance + 0.5) : distance);
    };
    const float right = share(x + 0.5 - next_x);
    const float down = share(y + 0.5 - next_y);
    const auto mixed = [&](const auto& value_at) {
      auto sum = value_at(columns[0], rows[0]) * ((1 - right) * (1 - down));
      sum += value_at(columns[1], rows[0]) * (right * (1 - down));
      sum += value_at(columns[0], rows[1]) * ((1 - right) * down);
      return sum += value_at(columns[1], rows[1]) * (right * down);
    };
    const Rgba colour = mixed([&](int column, int row) { return picture.colour_at(column, row); });
    if (coverage.empty()) return colour;
    const float covered = mixed([&](int column, int row) { return coverage_at(column, row); });
    return covered > threshold ? colour * (1 / std::max(covered, colour.alpha)) : Rgba();
  }

  /// Image pixels to one of the picture's, along the worse axis.
  [[nodiscard]] double enlargement(double pixels_per_unit) const {
    return pixels_per_unit / std::min(density.x, density.y);
  }
  [[nodiscard]] bool takes_nearest(double pixels_per_unit) const {
    return is_crisp && enlargement(pixels_per_unit) >= 1;
  }
};

/// `fitted` is the size of the part of it that fits the box, before that is scaled.
Prototile place_in_box(Picture picture, Method method, Fit fit, std::optional<PixelSize> fitted = {},
                       double scale = 1);

}  // namespace whorl::rotation
