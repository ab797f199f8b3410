#include "codec/read/svg_pictures.hpp"

#include "base/base64.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/image_writers.hpp"
#include "codec/read/decode_picture.hpp"
#include "codec/read/picture_formats.hpp"
#include "codec/read/svg_geometry.hpp"
#include "codec/read/svg_text.hpp"
#include "image/picture_motion.hpp"

namespace whorl {
namespace {

constexpr int most_svgs_in_each_other = 3;
/// Pixel art is enlarged to about this side, at which smoothing no longer shows.
constexpr int pixelated_side = 1024;

/// librsvg takes a missing side from the picture's pixels, and not from its proportions.
bool state_both_sides(pugi::xml_node image, double width, double height) {
  const auto across = svg_length(image.attribute("width").value(), 0);
  const auto down = svg_length(image.attribute("height").value(), 0);
  if (local_name(image.name()) != "image" || (across && down) || across == 0.0 || down == 0.0) return false;
  // A side in em is stated too, though it cannot be worked out here.
  for (const std::string_view side : {image.attribute("width").value(), image.attribute("height").value()}) {
    if (!side.empty() && side != "auto" && !svg_length(side, 0)) return false;
  }
  const double scale = across ? *across / width : down ? *down / height : 1;
  set_attribute(image, "width", fmt::format("{}", width * scale));
  set_attribute(image, "height", fmt::format("{}", height * scale));
  return true;
}

}  // namespace

bool EmbeddedPictures::mend(pugi::xml_node element, pugi::xml_attribute link, bool is_pixelated) {
  last_width_ = 0;
  const std::string_view address = trimmed(link.value());
  const std::size_t start = address.find(',') + 1;
  const std::string head(address.substr(0, start));
  const std::string text = percent_decoded(address.substr(start));
  const Bytes file = replaced(lower_case(head), " ", "").ends_with(";base64,")
                         ? from_base64(text)
                         : Bytes(text.begin(), text.end());
  const auto embed = [&](const char* type, ByteView contents) {
    return link.set_value(fmt::format("data:image/{};base64,{}", type, base64_of(contents)).c_str());
  };
  const auto format = find_picture_format(file);
  if (!format || is_pdf(file) || (is_svg(file) && nesting_ == most_svgs_in_each_other)) {
    gaps_.note("an embedded picture of an unknown kind", "embed it as PNG or JPEG");
    return false;
  }
  if (is_svg(file)) {
    const SvgText inner = checked_svg(file, name_, nesting_ + 1);
    for (const std::string& doubt : inner.doubts) gaps_.add(doubt);
    count_pixels(std::ssize(inner.xml) * 4);
    return embed("svg+xml", inner.xml);
  }
  const std::string name = name_ + " (a picture in it)";
  const RawPicture raw = format->decode(file, name, {});
  last_width_ = is_pixelated ? 0 : raw.width;
  const int factor = is_pixelated ? ceil_div(pixelated_side, std::max(raw.width, raw.height)) : 1;
  count_pixels(std::int64_t{raw.width} * raw.height * factor * factor);
  const bool is_named = (format->decode == decode_png && head == "data:image/png;base64,") ||
                        (format->decode == decode_jpeg && head == "data:image/jpeg;base64,");
  if (is_named && factor == 1 && raw.model != ColourModel::cmyk &&
      std::max(raw.orientation, raw.hints.orientation) <= 1 && raw.hints.profile.empty() &&
      (raw.profile.empty() || is_like_srgb(raw.profile, raw.model)))
    return state_both_sides(element, raw.width, raw.height);
  const Picture picture = decode_picture({}, file, name).picture;
  state_both_sides(element, picture.width, picture.height);
  return embed("png", encode_png(factor > 1 ? in_blocks(picture, factor) : picture, Compression::fast));
}

void EmbeddedPictures::count_pixels(std::int64_t count) {
  if ((pixels_ += count) > std::int64_t{max_picture_side} * max_picture_side)
    fail(Fault::data,
         "'{}' embeds more than {} x {} pixels in all, which is the limit; scale its pictures down", name_,
         max_picture_side, max_picture_side);
}

}  // namespace whorl
