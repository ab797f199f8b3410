#pragma once

#include <string_view>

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
