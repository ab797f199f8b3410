#include "codec/read/public_copy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>
#include <utility>

#include "base/base64.hpp"
#include "base/text.hpp"
#include "codec/read/picture_formats.hpp"
#include "codec/read/raw_picture.hpp"
#include "codec/read/svg_elements.hpp"
#include "codec/read/svg_text.hpp"

namespace whorl {
namespace {

using namespace std::string_view_literals;

/// It follows the picture's end, where every reader passes over it. The second digest is that of all before
/// it, so that a copy which was edited no longer stands for its original.
std::string mark_of_copy(std::string_view original_digest, ByteView copy) {
  return fmt::format("<!-- Whorl's copy of {} {} -->", original_digest, digest_of(copy));
}

std::string in_big_endian(std::uint32_t number, int size = 4) {
  std::string bytes;
  while (size-- > 0) bytes += static_cast<char>(number >> 8 * size);
  return bytes;
}

std::string in_little_endian(std::uint32_t number) {
  return in_big_endian(__builtin_bswap32(number));
}

/// What metadata has said of a picture's pixels, and nothing else.
std::string needed_exif(const RawPicture& raw) {
  const auto entry = [](int tag, int type, std::uint32_t value) {
    return in_big_endian(tag, 2) + in_big_endian(type, 2) + in_big_endian(1) + in_big_endian(value);
  };
  constexpr int short_type = 3;
  constexpr int long_type = 4;
  constexpr int rational_type = 5;
  // The header, a directory of four entries, two rationals, and EXIF's own directory.
  constexpr int rationals = 8 + 2 + 4 * 12 + 4;
  constexpr std::uint32_t unit = 1'000'000;
  const int orientation = std::max(raw.orientation > 0 ? raw.orientation : raw.hints.orientation, 1);
  const int colour_space = raw.hints.profile == adobe_rgb_profile() ? 2 : 0xffff;
  return std::string("MM\0*"sv) + in_big_endian(8) + in_big_endian(4, 2) +
         entry(0x112, short_type, orientation << 16) + entry(0x11a, rational_type, rationals) +
         entry(0x11b, rational_type, rationals + 8) + entry(0x8769, long_type, rationals + 16) +
         in_big_endian(0) + in_big_endian(72 * unit) + in_big_endian(unit) +
         in_big_endian(std::lround(72 * unit * raw.hints.pixel_aspect)) + in_big_endian(unit) +
         in_big_endian(1, 2) + entry(0xa001, short_type, colour_space << 16) + in_big_endian(0);
}

// Each of the next three gives the parts of a file that decide its pixels, with `exif` among them unless that
// is empty.

std::string jpeg_parts(ByteView file, const std::string& exif) {
  const std::string_view all = text_of(file);
  std::string kept(all.substr(0, 2));
  bool lacks_exif = !exif.empty();
  for (std::size_t at = all.find('\xff', 2), end = 0; at < all.size() - 1; at = all.find('\xff', end)) {
    const std::uint8_t marker = file[at + 1];
    end = at + 1;
    if (marker == 0xff || marker == 0) continue;
    // Phones append further pictures and films.
    if (marker == 0xd9) return kept + "\xff\xd9";
    end = at + 2 + big_endian(file, at + 2, 2);
    // In a scan's data, only a zero or a restart follows 0xff.
    while (marker == 0xda && (end = all.find('\xff', end)) < all.size() - 1 &&
           (file[end + 1] == 0 || (file[end + 1] & 0xf8) == 0xd0))
      end += 2;
    const std::string_view segment = all.substr(at, end - at);
    const auto is = [&](int number, std::string_view name) {
      return marker == number && segment.find(name, 4) == 4;
    };
    if (is(0xe0, "JFIF\0"sv) && segment.size() >= 18) {
      // Without its thumbnail.
      kept.append("\xff\xe0\0\x10"sv).append(segment.substr(4, 12)).append(2, '\0');
    } else if (marker < 0xe0 || is(0xe2, "ICC_PROFILE") || is(0xee, "Adobe")) {
      if (std::exchange(lacks_exif, false))
        kept.append("\xff\xe1" + in_big_endian(exif.size() + 8, 2)).append("Exif\0\0"sv).append(exif);
      kept += segment;
    }
  }
  return kept + "\xff\xd9";
}

std::string png_parts(ByteView file, const std::string& exif) {
  std::string kept(text_of(file).substr(0, 8));
  for (std::size_t at = 8, size = 0; at + 12 <= file.size(); at += size) {
    size = std::size_t{12} + big_endian(file, at);
    const std::string_view chunk = text_of(file).substr(at, size);
    const std::string_view type = chunk.substr(4, 4);
    if ("IHDR PLTE tRNS IDAT IEND iCCP gAMA cHRM sRGB cICP pHYs sBIT bKGD"sv.find(type) !=
            std::string::npos ||
        chunk.substr(8).starts_with("Raw profile type ic"))
      kept += chunk;
    if (type == "IHDR" && !exif.empty())
      kept += in_big_endian(exif.size()) + "eXIf" + exif + in_big_endian(crc32_of(bytes_of("eXIf" + exif)));
    if (type == "IEND") break;
  }
  return kept;
}

std::string webp_parts(ByteView file, const std::string& exif) {
  std::string kept;
  const std::size_t end = std::min(std::size_t{8} + little_endian(file, 4), file.size());
  for (std::size_t at = 12, size = 0; at + 8 <= end; at += size) {
    size = (std::size_t{9} + little_endian(file, at + 4)) / 2 * 2;
    const std::string_view chunk = text_of(file).substr(at, size);
    if ("VP8 VP8L VP8X ALPH ICCP ANIM ANMF"sv.find(chunk.substr(0, 4)) != std::string::npos) kept += chunk;
  }
  if (!exif.empty() && kept.starts_with("VP8X")) {
    constexpr char exif_flag = 8;
    constexpr char xmp_flag = 4;
    kept[8] = static_cast<char>((kept[8] | exif_flag) & ~xmp_flag);
    kept += "EXIF" + in_little_endian(exif.size()) + exif;
  }
  return "RIFF" + in_little_endian(kept.size() + 4) + "WEBP" + kept;
}

bool has_only_plain_tags(ByteView tiff) {
  // Those of size, samples, strips and tiles, orientation, resolution and profile, and 0 for no further
  // directory.
  constexpr std::array plain = {0,   254, 256, 257, 258, 259, 262, 266, 273, 274, 277, 278, 279,  282,
                                283, 284, 296, 317, 320, 322, 323, 324, 325, 338, 339, 347, 34675};
  const std::vector<int> tags = first_tiff_tags(tiff);
  return !tags.empty() && tags.back() == 0 &&
         std::ranges::all_of(tags, [&](int tag) { return std::ranges::count(plain, tag) > 0; });
}

/// Elements stay, though empty, as a style sheet may count them.
void drop_editors_notes(XmlNode element) {
  const std::string_view name = local_name(element.name());
  if (!is_of_svg(element) || name == "metadata" || name == "title" || name == "desc")
    element.remove_children();
  for (pugi::xml_attribute next, each = element.first_attribute(); each; each = next) {
    next = each.next_attribute();
    const std::string_view key = each.name();
    const bool is_foreign = key.find(':') != std::string::npos
                                ? !key.starts_with("xml") && local_name(each.name()) != "href"
                                : !is_of_svg(element) && key != "xmlns";
    const std::string_view value = each.value();
    // Nothing outside the file is drawn.
    const bool is_link_out =
        local_name(each.name()) == "href" && value.find('#') != 0 && value.find("data:") > 9;
    if (is_foreign || is_link_out) element.remove_attribute(each);
  }
  for (const XmlNode child : element.children()) {
    if (child.type() == pugi::node_element) drop_editors_notes(child);
  }
}

std::string svg_parts(ByteView file) {
  const Bytes xml = checked_svg(file, "the SVG").xml;
  pugi::xml_document document;
  if (!document.load_buffer(xml.data(), xml.size(), pugi::parse_default | pugi::parse_ws_pcdata))
    return std::string(text_of(file));
  drop_editors_notes(document.document_element());
  std::ostringstream text;
  document.save(text, "", pugi::format_raw | pugi::format_no_declaration);
  return with_pictures_copied(text.str(),
                              [](ByteView picture) { return public_copy(picture, ExtraChannel::unsaid); });
}

/// Empty if the file will do as it is.
std::string needed_parts(ByteView file, ExtraChannel extra_channel) {
  const auto decode = find_picture_format(file).value_or(PictureFormat{}).decode;
  const auto decoded = [&] { return decode(file, "the picture", {.extra_channel = extra_channel}); };
  if (decode == decode_drawing) return is_pdf(file) ? "" : svg_parts(file);
  if (decode == decode_tiff)
    return has_only_plain_tags(file) ? "" : std::string(text_of(portable_copy(decoded())));
  const auto parts = decode == decode_jpeg   ? jpeg_parts
                     : decode == decode_png  ? png_parts
                     : decode == decode_webp ? webp_parts
                                             : nullptr;
  return parts == nullptr || parts(file, "") == text_of(file) ? "" : parts(file, needed_exif(decoded()));
}

/// Empty unless it is a public copy.
std::string_view original_named_in(ByteView file) {
  const std::string example = mark_of_copy(digest_of({}), {});
  const std::size_t end = file.size() - std::min(example.size(), file.size());
  const std::string_view mark = text_of(file).substr(end);
  const std::size_t start = example.find(digest_of({}));
  if (!mark.starts_with(example.substr(0, start))) return "";
  const std::string_view digest = mark.substr(start, digest_of({}).size());
  return mark == mark_of_copy(digest, file.first(end)) ? digest : "";
}

}  // namespace

Bytes public_copy(ByteView file, ExtraChannel extra_channel) {
  std::string copy = original_named_in(file).empty() ? needed_parts(file, extra_channel) : "";
  if (copy.empty()) return {file.begin(), file.end()};
  copy += mark_of_copy(digest_of(file), bytes_of(copy));
  return {copy.begin(), copy.end()};
}

std::string digest_of_original(ByteView file) {
  const std::string_view named = original_named_in(file);
  return named.empty() ? digest_of(file) : std::string(named);
}

Bytes bare_jpeg(ByteView file) {
  const std::string kept =
      text_of(file).starts_with("\xff\xd8\xff") ? jpeg_parts(file, "") : std::string(text_of(file));
  return {kept.begin(), kept.end()};
}

std::string with_pictures_copied(std::string_view svg, Bytes (*copy)(ByteView)) {
  constexpr std::string_view lead = ";base64,";
  std::string text;
  for (std::size_t at = svg.find("\"data:image/"); at != std::string::npos; at = svg.find("\"data:image/")) {
    const std::size_t end = std::min(svg.find('"', at + 1), svg.size());
    const std::size_t found = svg.substr(0, end).find(lead, at);
    const std::size_t start = found == std::string::npos ? end : found + lead.size();
    text += svg.substr(0, start);
    std::string digits(svg.substr(start, end - start));
    for (const char* line_end : {"&#10;", "&#13;", "&#09;"}) digits = replaced(digits, line_end, "");
    if (!digits.empty()) text += base64_of(copy(from_base64(digits)));
    svg.remove_prefix(end);
  }
  return text.append(svg);
}

}  // namespace whorl
