#include "deliver/delivery.hpp"

#include "base/error.hpp"
#include "job/canvas.hpp"

namespace whorl {
namespace {

constexpr std::size_t max_profile_bytes = 15 << 20;

void choose_bits(Delivery& delivery, const OptionValues& values) {
  ImageShape& shape = delivery.shape;
  const bool holds_16_bits = delivery.format.has_16_bits;
  const int bits = values.find(bits_option).value_or(holds_16_bits ? shape.bits : 8);
  if (bits == 16 && !holds_16_bits)
    fail(Fault::usage,
         "this format is written with 8 bits; write a PNG or TIFF without JPEG, or use --bits 8");
  if (bits > shape.bits) fail(Fault::usage, "the store has 8 bits; render it with --bits 16");
  shape.bits = bits;
}

void choose_press(Delivery& delivery, const OptionValues& values, const std::string& path,
                  const ImageShape& image) {
  ImageShape& shape = delivery.shape;
  delivery.colours.to = read_file(path, max_profile_bytes);
  delivery.colours.intent = values.get(intent_option);
  shape.is_cmyk = model_of_profile(delivery.colours.to) == ColourModel::cmyk;
  if (shape.is_cmyk && !delivery.format.has_inks)
    fail(Fault::usage, "'{}' is a CMYK profile, and PNG holds no CMYK; write a TIFF, JPEG or PDF", path);
  if (shape.is_cmyk || image.is_cmyk) shape.channels = shape.is_cmyk ? 4 : 3;
  if (delivery.colours.to.empty() || !delivery.colours.transform(image.is_cmyk, shape)) {
    fail(Fault::data, "'{}' is not an ICC profile for an RGB or CMYK output; ask the print shop for theirs",
         path);
  }
  if (shape.is_cmyk && image.has_alpha() && !delivery.format.is_vector)
    delivery.warnings.emplace_back("a CMYK file has no alpha, so the clear parts become bare paper");
}

}  // namespace

void choose_colours(Delivery& delivery, const OptionValues& values, const Bytes& own_profile) {
  const ImageShape image = delivery.shape;
  ImageShape& shape = delivery.shape;
  const Abilities& format = delivery.format;
  choose_bits(delivery, values);
  shape.is_cmyk &= format.has_inks;
  delivery.colours = {own_profile,
                      !format.has_profile || shape.is_cmyk != image.is_cmyk ? Bytes() : own_profile};
  if (!shape.is_cmyk && (!format.has_alpha || image.is_cmyk)) shape.channels = 3;
  if (const auto path = values.given(icc_option)) {
    choose_press(delivery, values, *path, image);
  } else if (image.is_cmyk && !format.has_inks && format.has_profile) {
    delivery.warnings.emplace_back(
        "PNG holds no CMYK, so the inks become sRGB; a TIFF, JPEG or PDF keeps them");
  }

  delivery.colours.preserves_black = values.get(preserve_black_option);
  if (delivery.colours.preserves_black && !shape.is_cmyk)
    values.refuse({preserve_black_option}, "without a CMYK profile in --icc");
  if (delivery.is_pdf_x && !is_output_profile(delivery.colours.to))
    fail(Fault::usage,
         "--pdf-x names the press that will print the file; add --icc with its output profile, which the "
         "print shop has");
}

}  // namespace whorl
