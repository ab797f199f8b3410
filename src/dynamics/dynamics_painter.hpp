#pragma once

#include "dynamics/system.hpp"
#include "plane/plane_view.hpp"

namespace whorl {

struct DynamicsPattern {
  DynamicalSystem system;
  PlaneView view;
  /// Along each side of a pixel.
  int samples = 1;
  /// By the count of steps.
  std::vector<Colour> colours;
};

std::unique_ptr<PixelSource> make_dynamics_painter(const DynamicsPattern& pattern, const Device& device);

}  // namespace whorl
