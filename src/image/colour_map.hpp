#pragma once

#include "image/colour.hpp"

// Colours for data, laid out in Björn Ottosson's Oklab space, where equal steps look about equal.

namespace whorl {

/// From dark violet at 0, through blue and green, to light yellow at 1. Lightness rises evenly.
Colour sequential_colour(double place);

/// One of `count` colours that are easy to tell apart.
Colour category_colour(int index, int count);

}  // namespace whorl
