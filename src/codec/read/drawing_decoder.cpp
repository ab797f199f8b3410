#include "codec/read/decode_picture.hpp"

#if WHORL_HAS_SVG
#include <cairo-pdf.h>
#include <cairo-svg.h>
#endif

#include <optional>
#include <utility>

#include "codec/read/drawing.hpp"
#include "codec/read/picture_formats.hpp"
#include "codec/read/public_copy.hpp"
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

RawPicture drawn_picture(const Drawing& drawing, PixelSize size, const std::string& name) {
  RawPicture raw;
  raw.has_alpha = true;
  raw.allocate(size.width, size.height, name);
  drawing.draw(WHORL_FROM(drawing.library(), cairo_image_surface_create_for_data)(
                   raw.samples.data(), CAIRO_FORMAT_ARGB32, raw.width, raw.height, 4 * raw.width),
               size);
  straighten_cairo_pixels(raw.samples);
  raw.doubts = drawing.doubts();
  return raw;
}

/// Nothing for a PDF that has no inks, or RGB beside them. The second adds a doubt.
std::optional<RawPicture> drawn_inks(ByteView file, const std::string& name, const ReadingRules& rules,
                                     std::vector<std::string>& doubts) {
  const auto plate = [&](InkPlate which) {
    const auto drawing =
        Drawing::open(file, name, {.has_sharp_edges = rules.has_sharp_edges, .plate = which});
    RawPicture raw = drawn_picture(*drawing, drawing->size_for(rules.svg_side), name);
    raw.profile = drawing->press_profile();
    return raw;
  };
  const auto lacks_light = [census = plate(InkPlate::census).samples](int channel) {
    for (std::size_t at = 0; at < census.size(); at += 4) {
      if (census[at + 3] > 8 && census[at + channel] + 32 < census[at + 2]) return true;
    }
    return false;
  };
  if (!lacks_light(1)) return std::nullopt;
  if (lacks_light(0)) {
    doubts.emplace_back(
        "has RGB beside its inks, so all becomes sRGB; export it with all colours converted to CMYK");
    return std::nullopt;
  }
  const Bytes black = plate(InkPlate::black).samples;
  RawPicture inks = plate(InkPlate::colours);
  const Bytes colours = std::exchange(inks.samples, {});
  inks.model = ColourModel::cmyk;
  inks.allocate(inks.width, inks.height, name);
  for (std::size_t at = 0; at < colours.size(); at += 4) {
    std::uint8_t* pixel = &inks.samples[at / 4 * 5];
    for (int ink = 0; ink < 4; ++ink) pixel[ink] = 255 - (ink < 3 ? colours[at + ink] : black[at]);
    pixel[4] = colours[at + 3];
  }
  return inks;
}

#endif

}  // namespace

#if WHORL_HAS_SVG

RawPicture decode_drawing(ByteView file, const std::string& name, const ReadingRules& rules) {
  std::vector<std::string> doubts;
  if (auto inks = rules.keeps_space && is_pdf(file) ? drawn_inks(file, name, rules, doubts) : std::nullopt)
    return std::move(*inks);
  const auto drawing = Drawing::open(file, name, {rules.has_sharp_edges});
  RawPicture raw = drawn_picture(*drawing, drawing->size_for(rules.svg_side), name);
  raw.doubts.insert(raw.doubts.end(), doubts.begin(), doubts.end());
  return raw;
}

std::string redrawn_svg(ByteView file, VectorFormat format, PixelSize size) {
  const auto drawing =
      Drawing::open(file, "the drawing", {.is_for_pen = format == VectorFormat::svg_for_pen});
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
  // Cairo passes a photograph on as it came.
  return format == VectorFormat::svg ? with_pictures_copied(text, bare_jpeg) : text;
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
