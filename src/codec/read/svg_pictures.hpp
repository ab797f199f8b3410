#pragma once

#include <cstdint>

#include "codec/read/svg_gaps.hpp"

namespace whorl {

/// Rewrites the pictures that an SVG embeds. librsvg trusts their media type, reads few formats, minds
/// neither orientation nor profile, and always smooths.
class EmbeddedPictures {
 public:
  /// `nesting` counts the SVGs that embed this one.
  EmbeddedPictures(std::string name, int nesting, SvgGaps& gaps)
      : name_(std::move(name)), nesting_(nesting), gaps_(gaps) {}

  /// `link` is the element's data: URL. The result says whether anything has changed.
  bool mend(pugi::xml_node element, pugi::xml_attribute link, bool is_pixelated);

  /// Of the last one, or 0 if it has no pixels or is meant to show them.
  [[nodiscard]] int last_width() const { return last_width_; }

 private:
  void count_pixels(std::int64_t count);

  std::string name_;
  int nesting_;
  SvgGaps& gaps_;
  std::int64_t pixels_ = 0;
  int last_width_ = 0;
};

}  // namespace whorl
