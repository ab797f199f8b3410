#pragma once

#include "image/colour.hpp"
#include "image/pixel_source.hpp"
#include "patterns/rotation/free/free_rule.hpp"
#include "patterns/rotation/prototile/prototile.hpp"

namespace whorl::rotation {

/// One window of a free rule's pattern, ready to be drawn on any device.
struct FreeArtwork {
  FreeRule rule;
  Prototile prototile;
  Method tile_shape = Method::three_way;
  Mask mask = Mask::shape;
  double pixels_per_unit = 1;
  /// In pixels from the image's top left.
  Offset last_pivot;
  Colour background{};
  ImageShape shape;
  /// The point of the pattern in the image's middle.
  Offset middle;
  /// Whether each sample reads its own point of the prototile, as edges lie on each other.
  bool takes_points = false;
  // A survey finds the rest. They decide how pixels round, so they are of the whole pattern, whatever the
  // view.

  /// The mean count of circles that a point is tested against.
  std::int64_t mean_tests = 0;
  /// The host walks the index tree down to this level, and the kernel walks the rest.
  int device_level = 0;
  /// The mean count in the view, which only paces the launches.
  std::int64_t mean_tests_in_view = 0;

  [[nodiscard]] double radius_px(int level) const { return rule.radius(level) * pixels_per_unit; }
};

}  // namespace whorl::rotation
