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
  /// Not compressed.
  Bytes xml;
  bool defines_entities = false;
  bool has_lettering = false;
  /// Whether it may have a mask or a filter, which librsvg works out in pixels.
  bool has_pixel_effects = false;
  /// Whether it shows a picture from another file.
  bool links_out = false;
};

/// Refuses one that is past the limits.
SvgText checked_svg(ByteView file, const std::string& name);

}  // namespace whorl
