#pragma once

#include "patterns/common/plane_view.hpp"
#include "patterns/dynamics/system.hpp"

namespace whorl::dynamics {

struct DynamicsArtwork {
  DynamicalSystem system;
  PlaneView view;
  /// Along each side of a pixel.
  int samples = 1;
  /// By the count of steps.
  std::vector<Colour> colours;
  /// With a symmetry, what it repeats after.
  std::optional<Point> repeat{};
  /// Nothing, or formulas for where the orbit of a point starts.
  std::vector<Expression> start{};
};

std::unique_ptr<PixelSource> make_dynamics_painter(const DynamicsArtwork& artwork, const Device& device);

}  // namespace whorl::dynamics
