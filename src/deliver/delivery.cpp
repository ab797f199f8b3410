#include "deliver/delivery.hpp"

#include <cmath>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "job/canvas.hpp"
#include "job/lengths.hpp"
#include "job/record.hpp"

namespace whorl {
namespace {

double scale_of(const OptionValues& values) {
  const std::string text = values.get(scale_option);
  std::string plain = plain_spelling(text);
  if (plain.ends_with('%')) plain = replaced(plain, "%", "/100");
  const std::vector<std::string> parts =
      split(plain.find('/') == std::string::npos ? plain + "/1" : plain, '/');
  const double scale = parse_number(parts[0]).value_or(0) / parse_number(parts[1]).value_or(0);
  if (parts.size() != 2 || !(scale > 0 && scale <= 1))
    fail(Fault::usage, "--scale is '{}'; use a share above 0 and up to 1, such as 0.1, 1/8 or 5%", text);
  return scale;
}

/// The image without what it has beyond the bleed of each edge.
Region within_bleeds(const Canvas& drawn, const Edges& bleeds, PixelSize image) {
  const auto spare = [&](int edge) { return drawn.bleed_px() - std::llround(drawn.pixels_in(bleeds[edge])); };
  return {spare(3), spare(0), image.width - spare(3) - spare(1), image.height - spare(0) - spare(2)};
}

/// Lengths count from the corner of the trimmed print.
Region crop_of(const std::string& text, const Canvas& canvas, std::int64_t bleed, PixelSize image) {
  if (lower_case(text).find_first_of("cmif") == std::string::npos) return parse_crop(text, image);
  std::vector<std::string> parts = split(text, ',');
  if (parts.size() != 4)
    fail(Fault::usage, "--crop is '{}'; use X,Y,WIDTH,HEIGHT, such as 1m,0,0.5m,30cm", text);
  for (int at = 0; at < 4; ++at)
    parts[at] = std::to_string(std::llround(canvas.pixels_in(parse_length(parts[at], crop_option.name))) +
                               (at < 2 ? bleed : 0));
  return parse_crop(join(parts, ","), image);
}

void choose_size(Delivery& delivery, const OptionValues& values, const ImageShape& image,
                 const Settings& job) {
  Settings asked = job;
  for (const auto& option : {dpi_option, bleed_option}) {
    if (const auto value = values.given(option)) asked[option.name] = *value;
  }
  asked.erase(size_option.name);
  const Canvas drawn = canvas_of(job);
  const Canvas canvas = canvas_of(asked);
  const bool is_cut = std::ranges::min(canvas.bleeds) < canvas.bleed() && canvas.bleed() <= drawn.bleed();
  const Region all = is_cut ? within_bleeds(drawn, canvas.bleeds, image.size) : whole(image.size);
  const auto crop = values.given(crop_option);
  delivery.crop = crop ? crop_of(*crop, canvas, drawn.bleed_px(), image.size) : all;
  const double scale = scale_of(values);
  const auto width = static_cast<double>(delivery.crop.width);
  const auto height = static_cast<double>(delivery.crop.height);
  delivery.shape = image.with_size(
      {std::max(std::llround(width * scale), 1LL), std::max(std::llround(height * scale), 1LL)});

  delivery.is_print = drawn.is_print || canvas.is_print;
  delivery.dpi = canvas.dpi * scale;
  delivery.paper = {canvas.length_of(width), canvas.length_of(height)};
  // A crop has lost the edges that the job's bleed belongs to.
  delivery.bleeds = delivery.crop == all || canvas.bleeds != drawn.bleeds ? canvas.bleeds : Edges();
  if (delivery.crop == all && drawn.paper && canvas.dpi == drawn.dpi) {
    const double even = drawn.bleed();
    const auto [top, right, bottom, left] = is_cut ? canvas.bleeds : Edges{even, even, even, even};
    delivery.paper = {drawn.paper->width + (left + right), drawn.paper->height + (top + bottom)};
  }
  const auto [top, right, bottom, left] = delivery.bleeds;
  if (left + right >= delivery.paper.width || top + bottom >= delivery.paper.height) {
    fail(Fault::usage, "a bleed of {} leaves nothing of {}; use a smaller --bleed",
         format_length(canvas.bleed()), format_paper_size(delivery.paper));
  }
}

void apply_file_scale(Delivery& delivery, const OptionValues& values) {
  const std::string text = values.get(file_scale_option);
  const std::string plain = replaced(plain_spelling(text), "/", ":");
  const double times = plain.starts_with("1:") ? parse_number(plain.substr(2)).value_or(0) : 0;
  if (!(times >= 1 && times <= 100) || (times > 1 && delivery.dpi * times > 60000))
    fail(Fault::usage, "--file-scale is '{}'; use 1:1 to 1:100, such as 1:10, which may give up to 60000 dpi",
         text);
  delivery.enlargement = times;
  delivery.is_print |= times > 1;
  delivery.dpi *= times;
  delivery.paper = {delivery.paper.width / times, delivery.paper.height / times};
  for (double& edge : delivery.bleeds) edge /= times;
}

/// How the file departs from the job's image.
Settings departures_of(const Delivery& delivery, const OptionValues& values) {
  // A page's words change no pixel.
  Settings all =
      values.among(without(delivery_options(), {title_option, caption_option}) + Options{frames_option})
          .as_text();
  if (values.has(icc_option)) all[icc_option.name] = "crc64:" + digest_of(delivery.colours.to);
  if (delivery.format.is_vector) all[vector_option.name] = "true";
  if (delivery.is_for_pen) all[pen_option.name] = "true";
  return all;
}

}  // namespace

Delivery read_delivery(const Order& order, const Abilities& format) {
  const OptionValues& values = order.values;
  if (values.has(sheet_option)) values.refuse({panels_option, file_scale_option}, "with --sheet");
  Delivery delivery;
  delivery.output = order.output;
  delivery.format = format;
  delivery.is_pdf_x = values.get(pdf_x_option);
  delivery.is_for_pen = values.get(pen_option);
  delivery.is_linear = OptionValues(order.job).get(linear_light_option);
  choose_size(delivery, values, order.image, order.job);
  choose_colours(delivery, values, order.profile);
  delivery.quality = static_cast<int>(values.get(quality_option));
  const PixelSize size = delivery.shape.size;
  if (values.has(sheet_option)) delivery.sheets = cut_into_sheets(values, size, delivery.dpi);
  if (values.has(panels_option)) delivery.panels = cut_into_panels(values, size.width, delivery.dpi);
  delivery.labels_panels = values.get(marks_option) != SheetMarks::none;
  apply_file_scale(delivery, values);
  delivery.record =
      format_image_record(delivery.shape, delivery.dpi, order.job, departures_of(delivery, values));
  if (order.numbered) delivery.record = order.numbered(delivery.record);
  return delivery;
}

Delivery Delivery::of_panel(std::size_t panel, std::string_view own_record) const {
  Delivery own = *this;
  own.paper.width *= static_cast<double>(panels[panel].length) / static_cast<double>(shape.size.width);
  own.record = own_record;
  own.bleeds[3] = panel == 0 ? bleeds[3] : 0;
  own.bleeds[1] = panel + 1 == panels.size() ? std::min(bleeds[1], 0.99 * own.paper.width) : 0;
  return own;
}

}  // namespace whorl
