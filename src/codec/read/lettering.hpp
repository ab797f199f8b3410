#pragma once

#include <string>

#include "image/vector_art.hpp"

namespace whorl {

/// One line of text in Whorl's own font, from (0, 0) on and so high.
std::vector<Polygon> lettering(const std::string& text, double height);

/// How much of each pixel the polygons cover, out of 255, row by row.
Bytes coverage_of_lettering(const std::vector<Polygon>& outline, int width, int height);

}  // namespace whorl
