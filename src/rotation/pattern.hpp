#pragma once

#include "geometry/block_rules.hpp"
#include "geometry/viewport.hpp"
#include "image/colour.hpp"
#include "image/pixel_source.hpp"
#include "rotation/prototile.hpp"

namespace whorl {

/// One window of an Inductive Rotation pattern, ready to be drawn on any device.
struct RotationPattern {
  Prototile prototile;
  BlockRules rules;
  Viewport view;
  Colour background;
  ImageShape shape;

  [[nodiscard]] double pixels_per_unit() const { return view.tile_px.approximate() / 2; }
  [[nodiscard]] bool is_translucent() const { return prototile.opacity != Opacity::opaque; }
  /// Whether tiles in the very same place each add to the picture.
  [[nodiscard]] bool shows_repeats() const { return is_translucent() && repeats_placements(view.method); }
};

}  // namespace whorl
