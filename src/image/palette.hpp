#pragma once

#include <string>
#include <vector>

#include "image/colour.hpp"

namespace whorl {

/// Opaque colours, each at a place from 0 to 1.
class Palette {
 public:
  /// A name, or colours such as "navy,#f80,white", or those with places: "navy@0,#f80@0.2,white@1". Errors
  /// name `option`.
  Palette(std::string_view text, std::string_view option);

  /// The one spelling that equal palettes share.
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const std::vector<Colour>& colours() const { return colours_; }
  /// Mixed from the colours on either side.
  [[nodiscard]] Colour at(double place) const;

 private:
  std::string text_;
  std::vector<Colour> colours_;
  std::vector<double> places_;
};

std::vector<std::string> palette_names();

// Colours for data, laid out in Björn Ottosson's Oklab space, where equal steps look about equal.

/// From dark violet at 0, through blue and green, to light yellow at 1. Lightness rises evenly.
Colour sequential_colour(double place);

/// One of `count` colours that are easy to tell apart.
Colour category_colour(int index, int count);

}  // namespace whorl
