#include "job/canvas.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

double dpi_of(const Settings& settings) {
  const std::string text = setting(settings, "dpi").value_or("300");
  const auto dpi = parse_number(replaced(plain_spelling(text), "dpi", ""));
  if (!dpi || *dpi < 1 || *dpi > 60000)
    fail(Fault::usage, "--dpi is '{}'; use a number from 1 to 60000", text);
  return *dpi;
}

}  // namespace

std::int64_t Canvas::bleed_px() const {
  return std::llround(pixels_in(bleed));
}

PixelSize Canvas::with_bleed(PixelSize trimmed) const {
  const PixelSize image{trimmed.width + 2 * bleed_px(), trimmed.height + 2 * bleed_px()};
  if (std::max(image.width, image.height) > max_image_side) {
    fail(Fault::usage, "the image would be {}x{} pixels, and a side may be at most {}; lower --size or --dpi",
         image.width, image.height, max_image_side);
  }
  return image;
}

PixelSize Canvas::without_bleed(PixelSize image) const {
  return {image.width - 2 * bleed_px(), image.height - 2 * bleed_px()};
}

PaperSize Canvas::trimmed_size(PixelSize image) const {
  const PixelSize inner = without_bleed(image);
  return paper.value_or(
      PaperSize{length_of(static_cast<double>(inner.width)), length_of(static_cast<double>(inner.height))});
}

ImageShape Canvas::shape_for(PixelSize image) const {
  return ImageShape{{}, background[3] == 0 ? 4 : 3, {}, bits}.with_size(image);
}

Settings Canvas::settings_for(PixelSize image) const {
  const PixelSize inner = without_bleed(image);
  Settings filled = {{"size", paper ? fmt::format("{}x{}mm", paper->width, paper->height)
                                    : fmt::format("{}x{}", inner.width, inner.height)},
                     {"background", format_background(background)}};
  if (is_print) filled["dpi"] = fmt::format("{}", dpi);
  if (bleed > 0) filled["bleed"] = fmt::format("{}mm", bleed);
  if (bits != 8) filled["bits"] = std::to_string(bits);
  return filled;
}

const Options& canvas_options() {
  static const Options options = {
      {"size", "WxH", "Pixels, or a print such as 100x70cm or A2 (default: the whole pattern, or 3840x2160)"},
      {"dpi", "N", "Pixels to an inch of print (default: 300)"},
      {"bleed", "LENGTH", "More pattern beyond each edge, for the print shop to trim, such as 3mm"},
      {"background", "COLOUR|none", "Such as '#102030' or black; none is transparent (default: white)"},
      {"bits", "8|16", "Bits in a channel (default: 8)"}};
  return options;
}

Canvas canvas_of(const Settings& settings) {
  Canvas canvas;
  canvas.dpi = dpi_of(settings);
  canvas.bleed = parse_length(setting(settings, "bleed").value_or("0"), "bleed");
  canvas.background = parse_background(setting(settings, "background").value_or("white"));
  canvas.bits = choice_setting(settings, "bits", {"8", "16"}) == 0 ? 8 : 16;
  if (const auto text = setting(settings, "size")) {
    const auto side = [&](double mm) {
      return std::max<std::int64_t>(std::llround(canvas.pixels_in(mm)), 1);
    };
    canvas.paper = parse_paper_size(*text, "size");
    canvas.trim =
        canvas.paper ? PixelSize{side(canvas.paper->width), side(canvas.paper->height)} : parse_size(*text);
    // It refuses a side past the limit.
    static_cast<void>(canvas.with_bleed(*canvas.trim));
  }
  canvas.is_print =
      canvas.paper || canvas.bleed > 0 || settings.contains("dpi") || settings.contains("tile-size");
  return canvas;
}

}  // namespace whorl
