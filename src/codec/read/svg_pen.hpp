#pragma once

#include "image/picture.hpp"
#include "image/region.hpp"
#include "image/vector_art.hpp"

namespace whorl {

/// Draws any part of an SVG at any size, at the cost of that part. It serves one thread.
class SvgPen {
 public:
  virtual ~SvgPen() = default;

  /// Draws a symbol that is the SVG or rectangular groups of it. A later copy replaces an earlier one, and
  /// each goes on for a pixel past its edge, so that no seam shows.
  virtual Picture drawn(const VectorArt& art, const Placing& placing, PixelSize size) = 0;
};

std::unique_ptr<SvgPen> make_svg_pen(ByteView file);

}  // namespace whorl
