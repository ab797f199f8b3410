#include "codec/read/decode_picture.hpp"

#if WHORL_HAS_SVG
#include <cairo-pdf.h>
#include <cairo-svg.h>
#endif

#include "codec/read/drawing.hpp"
#include "codec/read/picture_formats.hpp"
#include "codec/read/raw_picture.hpp"
#include "codec/read/svg_text.hpp"

namespace whorl {
namespace {

#if WHORL_HAS_SVG

cairo_status_t append_to_text(void* text, const unsigned char* bytes, unsigned size) {
  try {
    static_cast<std::string*>(text)->append(text_of({bytes, size}));
    return CAIRO_STATUS_SUCCESS;
  } catch (const std::bad_alloc&) {
    return CAIRO_STATUS_NO_MEMORY;
  }
}

#endif

}  // namespace

#if WHORL_HAS_SVG

RawPicture decode_drawing(ByteView file, const std::string& name, const ReadingRules& rules) {
  const auto drawing = Drawing::open(file, name, rules.has_sharp_edges);
  const PixelSize size = drawing->size_for(rules.svg_side);
  RawPicture raw;
  raw.has_alpha = true;
  raw.allocate(size.width, size.height, name);
  drawing->draw(WHORL_FROM(drawing->library(), cairo_image_surface_create_for_data)(
                    raw.samples.data(), CAIRO_FORMAT_ARGB32, raw.width, raw.height, 4 * raw.width),
                size);
  for (std::size_t at = 0; at < raw.samples.size(); at += 4) std::swap(raw.samples[at], raw.samples[at + 2]);
  raw.undo_premultiplication();
  raw.doubts = drawing->doubts();
  return raw;
}

std::string redrawn_svg(ByteView file, VectorFormat format, PixelSize size) {
  const auto drawing = Drawing::open(file, "the drawing");
  const OptionalLibrary& cairo = drawing->library();
  std::string text;
  const auto create = format == VectorFormat::pdf ? WHORL_FROM(cairo, cairo_pdf_surface_create_for_stream)
                                                  : WHORL_FROM(cairo, cairo_svg_surface_create_for_stream);
  cairo_surface_t* surface =
      create(append_to_text, &text, static_cast<double>(size.width), static_cast<double>(size.height));
  // What cannot stay vector, such as a blur, gets a pixel for each unit.
  WHORL_FROM(cairo, cairo_surface_set_fallback_resolution)(surface, 72, 72);
  if (format == VectorFormat::pdf)
    WHORL_FROM(cairo, cairo_pdf_surface_restrict_to_version)(surface, CAIRO_PDF_VERSION_1_4);
  WHORL_FROM(cairo, cairo_surface_finish)(drawing->draw(surface, size).get());
  return text;
}

#else

RawPicture decode_drawing(ByteView /*file*/, const std::string& name, const ReadingRules& /*rules*/) {
  load_rsvg(name);
  return {};
}

std::string redrawn_svg(ByteView /*file*/, VectorFormat /*format*/, PixelSize /*size*/) {
  load_rsvg("the picture");
  return {};
}

#endif

bool needs_pixels(ByteView file) {
  return is_pdf(file) || !pixel_feature_of(file).empty();
}

std::string_view pixel_feature_of(ByteView file) {
  if (is_pdf(file)) return "";
  const SvgText svg = checked_svg(file, "the SVG");
  return svg.has_filter ? "a filter" : svg.has_mask ? "a mask" : "";
}

SvgAlpha alpha_of_svg(ByteView file, const std::string& name) {
  if (!is_svg(file) && !is_pdf(file)) return SvgAlpha::none;
  const Bytes samples = decode_drawing(file, name, {.svg_side = 512, .has_sharp_edges = true}).samples;
  SvgAlpha alpha = SvgAlpha::none;
  for (std::size_t at = 3; at < samples.size() && alpha != SvgAlpha::partial; at += 4) {
    if (samples[at] != 255) alpha = samples[at] == 0 ? SvgAlpha::cut_out : SvgAlpha::partial;
  }
  return alpha;
}

}  // namespace whorl
