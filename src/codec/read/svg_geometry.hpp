#pragma once

#include <optional>
#include <string>
#include <vector>

#include "image/vector_art.hpp"

// The lengths and transforms of SVG.

namespace whorl {

/// Every number in a text, such as a path or a viewBox.
std::vector<double> svg_numbers(std::string_view text);

/// In user units. A percentage is one of `whole`.
std::optional<double> svg_length(std::string_view text, double whole);

/// Of an attribute, or of a property whose units are px and deg.
Affine svg_transform(std::string_view text);

}  // namespace whorl
