#include "deliver/delivery.hpp"

#include <cmath>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/image_writers.hpp"
#include "job/canvas.hpp"
#include "job/lengths.hpp"
#include "job/record.hpp"

namespace whorl {
namespace {

void refuse_unused_options(const OptionValues& values, const Delivery& delivery) {
  const Format format = delivery.format;
  const auto only = [&](bool applies, const Options& options, std::string_view reason) {
    if (!applies) values.refuse(options, reason);
  };
  only(format == Format::tiff, {pyramid_option, tiff_compression_option, tiff_layout_option},
       "unless the name ends in .tif");
  only(format == Format::tiff || format == Format::pdf, {panels_option},
       "unless the name ends in .tif or .pdf");
  only(format == Format::svg, {pen_option}, "unless the name ends in .svg");
  only(!values.has(sheet_option), {panels_option, file_scale_option}, "with --sheet");
  only(format == Format::pdf, {sheet_option, pdf_x_option}, "unless the name ends in .pdf");
  only(format == Format::pdf || format == Format::svg, {vector_option},
       "unless the name ends in .pdf or .svg");
  only(!delivery.is_vector, {scale_option, sheet_option, panels_option}, "with a vector file");
  only(delivery.tiff_layout != TiffLayout::strips, {pyramid_option}, "with --tiff-layout strips");
  only(format == Format::deep_zoom, {dzi_format_option, title_option, caption_option, open_at_option},
       "unless the name ends in .dzi or .html");
  only(format == Format::jpeg || format == Format::deep_zoom ||
           delivery.tiff_compression == TiffCompression::jpeg,
       {quality_option}, "unless the name ends in .jpg or .dzi, or with --tiff-compression jpeg");
  only(format != Format::deep_zoom && !delivery.holds_depths() && format != Format::svg, {icc_option},
       "with .dzi, .zarr, .h5 or .svg, which are not for a press");
  only(values.has(sheet_option), {margin_option, marks_option}, "without --sheet");
  only(values.has(sheet_option) || values.has(panels_option), {overlap_option},
       "without --sheet or --panels");
  only(values.has(icc_option), {intent_option}, "without --icc");
  only(!values.has(panels_option), {pyramid_option}, "with --panels");
}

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
  delivery.crop = crop ? parse_crop(*crop, image.size) : all;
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

Delivery::Page read_page(const OptionValues& values) {
  Delivery::Page page{values.find(title_option).value_or(""), values.find(caption_option).value_or(""), {}};
  const auto text = values.find(open_at_option);
  if (!text) return page;
  for (const std::string& part : split(*text, ',')) page.opening.push_back(parse_number(part).value_or(-1));
  if (page.opening.size() != 3 || std::ranges::min(page.opening) < 0 || page.opening[2] == 0)
    fail(Fault::usage, "--open-at is '{}'; use X,Y,ZOOM, such as 5000,3000,0.25", *text);
  return page;
}

/// How the file departs from the job's image.
Settings departures_of(const Delivery& delivery, const OptionValues& values) {
  // A page's words change no pixel.
  Settings all =
      values.among(without(delivery_options(), {title_option, caption_option}) + Options{frames_option})
          .as_text();
  if (values.has(icc_option)) all[icc_option.name] = "crc64:" + digest_of(delivery.colours.to);
  if (delivery.is_vector) all[vector_option.name] = "true";
  if (delivery.is_for_pen) all[pen_option.name] = "true";
  return all;
}

}  // namespace

std::optional<Format> format_named_by(const Path& path) {
  static const std::map<std::string, Format> formats = {
      {".png", Format::png},       {".tif", Format::tiff},       {".tiff", Format::tiff},
      {".jpg", Format::jpeg},      {".jpeg", Format::jpeg},      {".pdf", Format::pdf},
      {".dzi", Format::deep_zoom}, {".html", Format::deep_zoom}, {".h5", Format::hdf5},
      {".hdf5", Format::hdf5},     {".svg", Format::svg},        {".zarr", Format::zarr}};
  if (path == "-") return Format::png;
  const auto found = formats.find(extension_of(path));
  return found == formats.end() ? std::nullopt : std::optional(found->second);
}

NumberedFiles Delivery::panel_names() const {
  return {{Path(output.path).replace_extension() += "-", output.path.extension(),
           std::max(static_cast<int>(std::to_string(panels.size()).size()), 2)},
          1,
          std::ssize(panels)};
}

std::string identity_of(const Delivery& delivery) {
  // The record has the version, the size and the options that were given.
  return fmt::format("{} {} {} {}", delivery.record, digest_of(delivery.colours.to),
                     name_of(delivery.output.compression), delivery.output.path.filename().string());
}

Delivery read_delivery(const OptionValues& values, const Output& output, const ImageShape& image,
                       const Settings& job, const Bytes& profile) {
  const std::optional<Format> format = format_named_by(output.path);
  if (!format)
    fail(Fault::usage, "cannot tell the format of '{}'; end the name in {}", output.path.string(),
         format_extensions);

  Delivery delivery;
  delivery.output = output;
  delivery.format = *format;
  if (values.has(tiff_compression_option)) {
    delivery.tiff_compression = values.get(tiff_compression_option);
    if (delivery.tiff_compression == TiffCompression::deflate && output.compression == Compression::none)
      delivery.output.compression = Compression::fast;
  } else if (output.compression == Compression::none) {
    delivery.tiff_compression = TiffCompression::none;
  }
  delivery.tiff_layout = values.get(tiff_layout_option);
  delivery.is_pdf_x = values.get(pdf_x_option);
  delivery.is_vector = *format == Format::svg || values.get(vector_option);
  delivery.is_for_pen = values.get(pen_option);
  delivery.is_linear = OptionValues(job).get(linear_light_option);
  refuse_unused_options(values, delivery);
  choose_size(delivery, values, image, job);
  choose_colours(delivery, values, profile);
  delivery.quality = static_cast<int>(values.get(quality_option));
  delivery.is_pyramid = values.get(pyramid_option);
  delivery.is_page = extension_of(output.path) == ".html";
  delivery.page = read_page(values);
  const PixelSize size = delivery.shape.size;
  if (values.has(sheet_option)) delivery.sheets = cut_into_sheets(values, size, delivery.dpi);
  if (values.has(panels_option)) delivery.panels = cut_into_panels(values, size.width, delivery.dpi);
  apply_file_scale(delivery, values);
  delivery.record = format_image_record(delivery.shape, delivery.dpi, job, departures_of(delivery, values));

  const std::int64_t widest = delivery.panels.empty() ? size.width : delivery.panels.front().length;
  if (delivery.tiff_layout == TiffLayout::strips && delivery.tiff_compression == TiffCompression::jpeg &&
      widest > max_jpeg_side)
    fail(Fault::usage,
         "strips of JPEG may be {} pixels wide, and these are {}; use tiles, or another --tiff-compression",
         max_jpeg_side, widest);
  if (*format != Format::jpeg) return delivery;
  if (std::max(size.width, size.height) > max_jpeg_side) {
    fail(Fault::usage,
         "a JPEG's side may be at most {} pixels, and this image is {}x{}; write a TIFF or PNG, or add "
         "--scale",
         max_jpeg_side, size.width, size.height);
  }
  if (delivery.record.size() > max_jpeg_record)
    fail(Fault::usage, "this job is too long for a JPEG to record; write a TIFF or PNG");
  return delivery;
}

}  // namespace whorl
