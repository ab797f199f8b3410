#pragma once

#include <array>
#include <optional>
#include <string>
#include "image/region.hpp"

// Lengths on paper, in millimetres.

namespace whorl {

constexpr double mm_per_inch = 25.4;

/// Top, right, bottom and left, in millimetres.
using Edges = std::array<double, 4>;

struct PaperSize {
  double width = 0;
  double height = 0;
};

/// Lower case, with no spaces of any kind, and "x" for a times sign.
std::string plain_spelling(std::string_view text);

/// Such as "6cm", "0,5 in" or "0". Errors name `option`.
double parse_length(const std::string& text, std::string_view option);

/// Such as "100x70cm", "2 M x 1,4 m" or "A3 landscape". Nothing if the text has neither a unit nor a name.
std::optional<PaperSize> parse_paper_size(const std::string& text, std::string_view option);

/// For people: "6 cm", "3 x 2 m".
std::string format_length(double mm);
std::string format_paper_size(PaperSize size);

/// "WxH" in pixels.
PixelSize parse_size(const std::string& text);

/// "X,Y,W,H", which must lie inside the image.
Region parse_crop(const std::string& text, PixelSize image);

}  // namespace whorl
