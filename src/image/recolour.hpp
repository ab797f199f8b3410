#pragma once

#include <vector>

#include "base/context.hpp"
#include "image/picture.hpp"

namespace whorl {

struct MainColour {
  Colour colour;
  /// Of the pixels that are not clear.
  double share = 0;
};

/// At most 16, the most frequent first. The mixtures along edges are not among them.
std::vector<MainColour> main_colours(const Picture& picture);

/// The largest difference in red, green or blue.
int colour_distance(Colour one, Colour other);

struct ColourChange {
  Colour from;
  Colour to;
};

/// A colour that a user has picked from a picture may be this far from the picture's own.
constexpr int picking_tolerance = 16;

/// Takes each pixel for a mixture of two main colours, and changes its parts. So soft edges follow, and keep
/// no fringe of the old colour.
Picture recoloured(const Context& context, Picture picture, const std::vector<ColourChange>& changes);

}  // namespace whorl
