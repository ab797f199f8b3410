#pragma once

#include "image/colour.hpp"
#include "image/pixel_source.hpp"
#include "job/lengths.hpp"
#include "job/settings.hpp"

namespace whorl {

constexpr PixelSize default_image_size{3840, 2160};

/// What a pattern of any family is drawn on: its size in pixels and on paper, and its pixels' format.
struct Canvas {
  /// Without the bleed. Nothing leaves the choice to the family.
  std::optional<PixelSize> trim;
  /// The same, if it was given in lengths.
  std::optional<PaperSize> paper;
  double dpi = 300;
  /// In millimetres, beyond each edge.
  double bleed = 0;
  /// Whether any setting speaks of paper.
  bool is_print = false;
  Colour background{};
  int bits = 8;

  [[nodiscard]] double pixels_in(double mm) const { return mm / mm_per_inch * dpi; }
  [[nodiscard]] double length_of(double pixels) const { return pixels / dpi * mm_per_inch; }
  [[nodiscard]] std::int64_t bleed_px() const;
  [[nodiscard]] PixelSize with_bleed(PixelSize trimmed) const;
  [[nodiscard]] PixelSize without_bleed(PixelSize image) const;
  /// The size on paper of an image, once trimmed.
  [[nodiscard]] PaperSize trimmed_size(PixelSize image) const;

  /// `image` includes the bleed.
  [[nodiscard]] ImageShape shape_for(PixelSize image) const;
  /// With every default filled in.
  [[nodiscard]] Settings settings_for(PixelSize image) const;
};

const Options& canvas_options();

Canvas canvas_of(const Settings& settings);

}  // namespace whorl
