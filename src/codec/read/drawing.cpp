#include "codec/read/drawing.hpp"

#include <cstring>
#include <utility>

#include "base/error.hpp"
#include "codec/read/picture_formats.hpp"
#include "image/colour.hpp"

#if WHORL_HAS_SVG

namespace whorl {

std::unique_ptr<Drawing> Drawing::open(ByteView file, const std::string& name, const DrawingRules& rules) {
  auto drawing = (is_pdf(file) ? open_pdf : open_svg)(file, name, rules);
  if (!std::isnormal(drawing->width_) || !std::isnormal(drawing->height_) ||
      std::min(drawing->width_, drawing->height_) < 0)
    fail(Fault::data, "'{}' has no size; give it a {}", name, is_pdf(file) ? "page" : "viewBox");
  return drawing;
}

void straighten_cairo_pixels(Bytes& pixels) {
  // Drawings have long runs of one colour.
  std::uint32_t last = 0;
  Colour colour{};
  for (std::uint8_t *pixel = pixels.data(), *end = pixel + pixels.size(); pixel != end; pixel += 4) {
    std::uint32_t word = 0;
    std::memcpy(&word, pixel, 4);
    if (std::exchange(last, word) != word) {
      const std::uint32_t alpha = word >> 24;
      const auto channel = [&](int shift) {
        return static_cast<std::uint8_t>(
            alpha == 0 ? 0 : std::min(((word >> shift & 255) * 255 + alpha / 2) / alpha, 255U));
      };
      colour = {channel(16), channel(8), channel(0), static_cast<std::uint8_t>(alpha)};
    }
    std::memcpy(pixel, colour.data(), 4);
  }
}

PixelSize Drawing::size_for(int side) const {
  const double longer = std::max(width_, height_);
  const double scale =
      std::min(std::exp2(std::ceil(std::log2(side / longer) - 1e-3)), max_picture_side / longer);
  return {std::max(std::llround(width_ * scale), 1LL), std::max(std::llround(height_ * scale), 1LL)};
}

std::shared_ptr<cairo_surface_t> Drawing::draw(cairo_surface_t* surface, PixelSize size) const {
  std::shared_ptr<cairo_surface_t> owner(surface, WHORL_FROM(library_, cairo_surface_destroy));
  const double hidden =
      std::max(static_cast<double>(std::max(size.width, size.height)) / longest_safe_side_, 1.0);
  WHORL_FROM(library_, cairo_surface_set_device_scale)(surface, hidden, hidden);
  const std::shared_ptr<cairo_t> pen(WHORL_FROM(library_, cairo_create)(surface),
                                     WHORL_FROM(library_, cairo_destroy));
  WHORL_FROM(library_, cairo_scale)
  (pen.get(), static_cast<double>(size.width) / hidden / width_,
   static_cast<double>(size.height) / hidden / height_);
  render(pen.get());
  WHORL_FROM(library_, cairo_surface_flush)(surface);
  return owner;
}

}  // namespace whorl

#endif
