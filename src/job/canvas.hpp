#pragma once

#include <algorithm>
#include "image/colour.hpp"
#include "image/pixel_source.hpp"
#include "job/lengths.hpp"
#include "job/option_values.hpp"

namespace whorl {

constexpr PixelSize default_image_size{3840, 2160};

/// What a pattern of any family is drawn on: its size in pixels and on paper, and its pixels' format.
struct Canvas {
  /// Without the bleed. Nothing leaves the choice to the family.
  std::optional<PixelSize> trim{};
  /// The same, if it was given in lengths.
  std::optional<PaperSize> paper{};
  double dpi = 300;
  /// The image has the widest of these beyond every edge, so that the pattern stays in the middle of the
  /// print.
  Edges bleeds{};
  /// Whether any setting speaks of paper.
  bool is_print = false;
  Colour background{};
  int bits = 8;

  [[nodiscard]] double pixels_in(double mm) const { return mm / mm_per_inch * dpi; }
  [[nodiscard]] double length_of(double pixels) const { return pixels / dpi * mm_per_inch; }
  [[nodiscard]] double bleed() const { return std::ranges::max(bleeds); }
  [[nodiscard]] std::int64_t bleed_px() const;
  [[nodiscard]] PixelSize with_bleed(PixelSize trimmed) const;
  [[nodiscard]] PixelSize without_bleed(PixelSize image) const;
  /// The part of an image that is left after trimming.
  [[nodiscard]] Region trim_in(PixelSize image) const;
  /// The size on paper of an image, once trimmed.
  [[nodiscard]] PaperSize trimmed_size(PixelSize image) const;

  /// `image` includes the bleed.
  [[nodiscard]] ImageShape shape_for(PixelSize image) const;
  /// With every default filled in.
  [[nodiscard]] Settings settings_for(PixelSize image) const;
};

inline const Option size_option{"size",
                                text_value("WxH"),
                                "Pixels, or a print such as 100x70cm or A2",
                                {.usually = "the whole pattern, or 3840x2160", .array_separator = 'x'}};
inline const Option dpi_option{"dpi", text_value("N"), "Pixels to an inch of print", {.usual = "300"}};
inline const Option bleed_option{"bleed",
                                 text_value("LENGTH"),
                                 "More pattern for the shop to trim: 3mm, or TOP:RIGHT:BOTTOM:LEFT",
                                 {.usual = "0"}};
inline const Option background_option{"background",
                                      text_value("COLOUR|none"),
                                      "A colour such as '#102030' or black; none is transparent",
                                      {.usual = "white", .look = Look::colour}};
inline const Option bits_option{"bits", choice_value<int>({{"8", 8}, {"16", 16}}), "Bits in a channel"};

/// Families offer this one. It is here because smaller copies of an image follow it too.
inline const Option linear_light_option{"linear-light", flag_value(),
                                        "Filter and composite in linear light, as the eye mixes from afar"};

Options canvas_options();

Canvas canvas_of(const OptionValues& values);

}  // namespace whorl
