#pragma once

#include <string_view>

#include <array>

#include "image/picture.hpp"
#include "patterns/rotation/lattice/method.hpp"

namespace whorl::rotation {

enum class Fit { cover, contain, stretch };

enum class Opacity {
  opaque,
  even,    ///< The same alpha all over the box.
  uneven,  ///< Soft edges, holes or margins.
};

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

  /// Whether it is solid or clear but for some soft edges.
  [[nodiscard]] bool is_line_art() const;

  /// The colour at a point, from the box's centre, of the picture as it is.
  [[nodiscard]] Rgba at(Offset offset) const {
    const double x = offset.x * density.x + picture.width / 2.0;
    const double y = offset.y * density.y + picture.height / 2.0;
    if (x < 0 || y < 0 || x >= picture.width || y >= picture.height) return {};
    if (is_crisp) return picture.colour_at(static_cast<int>(x), static_cast<int>(y));
    const int next_x = static_cast<int>(x + 0.5);  // NOLINT(bugprone-incorrect-roundings)
    const int next_y = static_cast<int>(y + 0.5);  // NOLINT(bugprone-incorrect-roundings)
    const std::array columns = {std::max(next_x - 1, 0), std::min(next_x, picture.width - 1)};
    const std::array rows = {std::max(next_y - 1, 0), std::min(next_y, picture.height - 1)};
    const auto alpha = [&](int column, int row) { return picture.at(columns[column], rows[row])[3]; };
    if (picture.deep.empty() && (alpha(0, 0) | alpha(1, 0) | alpha(0, 1) | alpha(1, 1)) == 0) return {};
    const auto right = static_cast<float>(x + 0.5 - next_x);
    const auto down = static_cast<float>(y + 0.5 - next_y);
    Rgba sum = picture.colour_at(columns[0], rows[0]) * ((1 - right) * (1 - down));
    sum += picture.colour_at(columns[1], rows[0]) * (right * (1 - down));
    sum += picture.colour_at(columns[0], rows[1]) * ((1 - right) * down);
    return sum += picture.colour_at(columns[1], rows[1]) * (right * down);
  }

  /// Image pixels to one of the picture's, along the worse axis.
  [[nodiscard]] double enlargement(double pixels_per_unit) const {
    return pixels_per_unit / std::min(density.x, density.y);
  }
  [[nodiscard]] bool takes_nearest(double pixels_per_unit) const {
    return is_crisp && enlargement(pixels_per_unit) >= 1;
  }
};

Prototile place_in_box(Picture picture, Method method, Fit fit);

}  // namespace whorl::rotation
