#pragma once

#include <optional>
#include <string>
#include <vector>

#include "codec/read/css.hpp"
#include "image/vector_art.hpp"

// The lengths and transforms of SVG.

namespace whorl {

/// Every number in a text, such as a path or a viewBox.
std::vector<double> svg_numbers(std::string_view text);

/// In user units. A percentage is one of `whole`.
std::optional<double> svg_length(std::string_view text, double whole);

/// Without a box or an origin. What is not known moves nothing.
Affine svg_transform(std::string_view text);

/// Left, top, width and height.
using SvgBox = std::array<double, 4>;

bool any_overlap(const std::vector<SvgBox>& boxes);

/// All that moves an element, as one list of steps. The attribute counts unless the style has that property.
std::string transform_text(const CssStyle& style, const std::string& attribute);

/// With CSS's units, about a `transform-origin` in the box. Nothing if a step or a unit is not known.
std::optional<Affine> css_transform(std::string_view text, const std::string& origin, const SvgBox& box);

/// The box of all that an SVG draws, without strokes, as librsvg finds it. Nothing if that cannot draw it.
std::optional<SvgBox> measured_svg(const std::string& xml, const SvgBox& viewport, const std::string& name);

}  // namespace whorl
