#pragma once

#include <string>

#include "base/bytes.hpp"

// A look at an SVG before the library gets it.

namespace whorl {

constexpr std::size_t max_svg_bytes = std::size_t{64} << 20;
constexpr int max_svg_nesting = 200;

/// Plain or compressed.
bool is_svg(ByteView file);

struct SvgText {
  /// Not compressed, and mended.
  Bytes xml;
  /// Whether any are left, as in UTF-16.
  bool defines_entities = false;
  bool has_lettering = false;
  /// In pixels, times the square of its scale at the drawing's own size.
  double largest_font = 1;
  /// librsvg works these out in pixels.
  bool has_mask = false;
  bool has_filter = false;
  /// As `RawPicture::doubts`.
  std::vector<std::string> doubts{};
  /// Of the pictures that it embeds, in its own widths.
  double coarsest_pixel = 0;
};

/// Refuses one that is past the limits. `nesting` counts the SVGs that embed it.
SvgText checked_svg(ByteView file, const std::string& name, int nesting = 0);

/// Its last step: rewrites what librsvg would pass over, and adds doubts for the rest.
void mend_svg(SvgText& svg, const std::string& name, int nesting);

}  // namespace whorl
