#pragma once

#include "image/picture.hpp"

namespace whorl {

struct Motion {
  /// Right and down, in the picture's widths and heights.
  double across = 0;
  double down = 0;
  /// Clockwise.
  double degrees = 0;
};

/// Slides the picture in its frame, so that what leaves one side comes in at the other, and then turns it
/// about its middle. Mirror images fill the corners that turning opens.
Picture moved(const Picture& picture, const Motion& motion);

}  // namespace whorl
