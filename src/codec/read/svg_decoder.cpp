#include "codec/read/decode_picture.hpp"

#if WHORL_HAS_SVG
#include <cairo-pdf.h>
#include <cairo-svg.h>
#endif

#include "codec/read/raw_picture.hpp"
#include "codec/read/svg_document.hpp"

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

RawPicture decode_svg(ByteView file, const std::string& name, const ReadingRules& rules) {
  const SvgText text = checked_svg(file, name);
  const SvgDocument svg(text, name);
  if (rules.has_sharp_edges) svg.sharpen_edges();
  const PixelSize size = svg.size_for(rules.svg_side);
  RawPicture raw;
  raw.has_alpha = true;
  raw.allocate(size.width, size.height, name);
  svg.draw(WHORL_FROM(svg.library(), cairo_image_surface_create_for_data)(
               raw.samples.data(), CAIRO_FORMAT_ARGB32, raw.width, raw.height, 4 * raw.width),
           size);
  for (std::size_t at = 0; at < raw.samples.size(); at += 4) std::swap(raw.samples[at], raw.samples[at + 2]);
  raw.undo_premultiplication();
  if (text.links_out) raw.doubts.emplace_back("links to other files, which are not read; embed them");
  return raw;
}

std::string redrawn_svg(ByteView file, VectorFormat format, PixelSize size) {
  const SvgDocument svg(checked_svg(file, "the SVG"), "the SVG");
  const OptionalLibrary& cairo = svg.library();
  std::string text;
  const auto create = format == VectorFormat::pdf ? WHORL_FROM(cairo, cairo_pdf_surface_create_for_stream)
                                                  : WHORL_FROM(cairo, cairo_svg_surface_create_for_stream);
  cairo_surface_t* surface =
      create(append_to_text, &text, static_cast<double>(size.width), static_cast<double>(size.height));
  // What cannot stay vector, such as a blur, gets a pixel for each unit.
  WHORL_FROM(cairo, cairo_surface_set_fallback_resolution)(surface, 72, 72);
  if (format == VectorFormat::pdf)
    WHORL_FROM(cairo, cairo_pdf_surface_restrict_to_version)(surface, CAIRO_PDF_VERSION_1_4);
  WHORL_FROM(cairo, cairo_surface_finish)(svg.draw(surface, size).get());
  return text;
}

#else

RawPicture decode_svg(ByteView /*file*/, const std::string& name, const ReadingRules& /*rules*/) {
  load_rsvg(name);
  return {};
}

std::string redrawn_svg(ByteView /*file*/, VectorFormat /*format*/, PixelSize /*size*/) {
  load_rsvg("the picture");
  return {};
}

#endif

SvgAlpha alpha_of_svg(ByteView file, const std::string& name) {
  if (!is_svg(file)) return SvgAlpha::none;
  const Bytes samples = decode_svg(file, name, {.svg_side = 512, .has_sharp_edges = true}).samples;
  SvgAlpha alpha = SvgAlpha::none;
  for (std::size_t at = 3; at < samples.size() && alpha != SvgAlpha::partial; at += 4) {
    if (samples[at] != 255) alpha = samples[at] == 0 ? SvgAlpha::cut_out : SvgAlpha::partial;
  }
  return alpha;
}

}  // namespace whorl
