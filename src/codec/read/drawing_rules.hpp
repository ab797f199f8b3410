#pragma once

namespace whorl {

/// Cairo draws only RGB, so a PDF's inks take several drawings.
enum class InkPlate {
  none,
  /// The light that cyan, magenta and yellow leave, and that which black leaves.
  colours,
  black,
  /// Magenta where there are inks, and cyan where there is RGB.
  census
};

/// How an SVG or a PDF is drawn.
struct DrawingRules {
  /// Each pixel is the colour at one point.
  bool has_sharp_edges = false;
  /// Blend modes are passed over, as Cairo would turn all that they touch into pixels.
  bool is_for_pen = false;
  InkPlate plate = InkPlate::none;
};

}  // namespace whorl
