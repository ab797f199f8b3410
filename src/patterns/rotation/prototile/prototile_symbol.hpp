#pragma once

#include "image/vector_art.hpp"
#include "patterns/rotation/prototile/prototile_picture.hpp"

namespace whorl::rotation {

/// The corners of an unturned tile in pattern units, clockwise.
std::vector<Offset> tile_outline(Method method, Mask mask);

/// The number of the tile in `art_with_tile`. It lies around (0, 0), and is measured in pixels.
constexpr int tile_symbol = 2;

/// Art that has the tile, and no placings yet.
VectorArt art_with_tile(const Prototile& prototile, Method method, Mask mask, double pixels_per_unit,
                        Colour background);

struct SvgPrototile {
  std::shared_ptr<const Bytes> svg;
  /// Of the picture that was drawn from it.
  int width = 0;
  int height = 0;
  Adjustment adjustment{};
  /// Of a frame. It comes before the adjustment.
  Motion motion{};
  bool is_linear = false;
  /// Whether tiles are so large that their texture is drawn from the SVG, and not made of the picture.
  bool is_kept = false;

  /// Of the pictures inside it, in the pixels of the picture that was drawn from it. It is 0 if there are
  /// none.
  [[nodiscard]] double coarsest_pixel() const;
};

/// One picture to copy and turn, and what it is painted on. Light and inks need other canvases than the
/// job's.
struct Plate {
  /// Already adjusted.
  Picture picture;
  Canvas canvas;
  SvgPrototile drawing{};
};

/// Adds the SVG as the adjusted picture shows it, in that picture's pixels, but without white or opacity.
/// Returns its symbol.
int add_adjusted_svg(VectorArt& art, const SvgPrototile& prototile);

/// In place of that picture, if there is an SVG.
void put_svg_in_tile(VectorArt& art, const SvgPrototile& prototile);

}  // namespace whorl::rotation
