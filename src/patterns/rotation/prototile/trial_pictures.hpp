#pragma once

#include "image/picture.hpp"

// Stand-ins for what artists bring, so that a device can be measured without files. Each is the same on every
// machine.

namespace whorl::rotation {

/// 400 pixels a side, of noise with a photograph's spectrum.
Picture small_photo();
/// The same at 2048 pixels, with a sensor's noise of σ = 3.
Picture camera_photo();
/// Fourteen dark circles, 12 pixels wide and smooth-edged, on a clear ground of 2048 pixels.
Picture line_drawing();
/// Those circles as wide, blurred strokes in the photograph's colours.
Picture soft_brush();

}  // namespace whorl::rotation
