#pragma once

#include "image/picture.hpp"
#include "image/region.hpp"

namespace whorl {

struct Motion {
  /// Right and down, in the picture's widths and heights.
  double across = 0;
  double down = 0;
  /// Clockwise.
  double degrees = 0;
};

/// Slides the picture in its frame, so that what leaves one side comes in at the other, and then turns it
/// about its middle. Mirror images fill the corners that turning opens. A crisp result takes the nearest
/// pixels, and mixes none.
Picture moved(const Picture& picture, const Motion& motion, bool is_crisp = false);

// These move whole pixels, and so lose nothing.

/// Sets a picture upright that is stored with an EXIF orientation, 1 to 8.
Picture upright(Picture picture, int orientation);

/// Clockwise. The frame turns too.
Picture quarter_turned(Picture picture, int quarters);

/// By the whole pixels nearest to these shares of its width and height.
Picture slid(const Picture& picture, double across, double down);

/// Where a picture lies in the least frame whose middle it has left by these shares of its sides.
struct Padding {
  PixelSize frame;
  Region picture;
};
Padding padding_for(PixelSize size, double across, double down);
Picture padded(Picture picture, const Padding& padding);

/// Twice as wide and high: the picture at the top left, and its three mirror images.
Picture mirrored_four_fold(const Picture& picture);

/// A part of a picture at another size. Each new pixel is the mean over its area.
Picture resized(const Picture& picture, const Region& part, PixelSize size);

/// All of it. At its own size it is not touched.
Picture resized(Picture picture, PixelSize size);

/// Each pixel becomes a square of this side.
Picture in_blocks(const Picture& picture, int side);

}  // namespace whorl
