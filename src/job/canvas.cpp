#include "job/canvas.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

double dpi_of(const OptionValues& values) {
  const std::string text = values.get(dpi_option);
  const auto dpi = parse_number(replaced(plain_spelling(text), "dpi", ""));
  if (!dpi || *dpi < 1 || *dpi > 60000)
    fail(Fault::usage, "--dpi is '{}'; use a number from 1 to 60000", text);
  return *dpi;
}

/// Two lengths are for top and bottom, and for the sides.
Edges bleeds_of(const OptionValues& values) {
  const std::vector<std::string> parts = split(values.get(bleed_option), ':');
  if (parts.size() == 3 || parts.size() > 4)
    fail(Fault::usage, "--bleed is '{}'; use one length, or TOP:RIGHT:BOTTOM:LEFT, such as 10cm:2cm:5cm:2cm",
         values.get(bleed_option));
  Edges edges{};
  for (std::size_t edge = 0; edge < 4; ++edge)
    edges[edge] = parse_length(parts[edge % parts.size()], bleed_option.name);
  return edges;
}

}  // namespace

std::int64_t Canvas::bleed_px() const {
  return std::llround(pixels_in(bleed()));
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

Region Canvas::trim_in(PixelSize image) const {
  return {bleed_px(), bleed_px(), image.width - 2 * bleed_px(), image.height - 2 * bleed_px()};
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
  Settings record = {{size_option.name, paper ? fmt::format("{}x{}mm", paper->width, paper->height)
                                              : fmt::format("{}x{}", inner.width, inner.height)},
                     {background_option.name, format_background(background)}};
  if (is_print) record[dpi_option.name] = fmt::format("{}", dpi);
  if (bleed() > 0)
    record[bleed_option.name] =
        std::ranges::min(bleeds) == bleed()
            ? fmt::format("{}mm", bleed())
            : fmt::format("{}mm:{}mm:{}mm:{}mm", bleeds[0], bleeds[1], bleeds[2], bleeds[3]);
  if (bits != 8) record[bits_option.name] = std::to_string(bits);
  return record;
}

Options canvas_options() {
  return in_group("The canvas", {size_option, dpi_option, bleed_option, background_option, bits_option});
}

Canvas canvas_of(const OptionValues& values) {
  Canvas canvas;
  canvas.dpi = dpi_of(values);
  canvas.bleeds = bleeds_of(values);
  canvas.background = parse_background(values.get(background_option));
  canvas.bits = values.get(bits_option);
  if (const auto text = values.given(size_option)) {
    const auto side = [&](double mm) {
      return std::max<std::int64_t>(std::llround(canvas.pixels_in(mm)), 1);
    };
    canvas.paper = parse_paper_size(*text, "size");
    canvas.trim =
        canvas.paper ? PixelSize{side(canvas.paper->width), side(canvas.paper->height)} : parse_size(*text);
    // It refuses a side past the limit.
    static_cast<void>(canvas.with_bleed(*canvas.trim));
  }
  canvas.is_print = canvas.paper || canvas.bleed() > 0 || values.has(dpi_option);
  return canvas;
}

}  // namespace whorl
