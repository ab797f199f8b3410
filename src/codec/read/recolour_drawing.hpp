#pragma once

#include <set>

#include "image/recolour.hpp"

namespace whorl {

struct RecolouredDrawing {
  Bytes svg;
  /// All that it named before.
  std::set<Colour> old_colours;
};

/// Changes the colours that an SVG names for its fills, strokes, gradients and floods. Pictures inside it
/// stay.
RecolouredDrawing recoloured_svg(ByteView file, const std::string& name,
                                 const std::vector<ColourChange>& changes);

/// An SVG as it is. Of a PDF, Cairo writes the colours in one way, and none of the metadata.
Bytes as_svg(ByteView file, const std::string& name);

}  // namespace whorl
