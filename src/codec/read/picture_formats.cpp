#include "codec/read/picture_formats.hpp"

#include "base/error.hpp"
#include "codec/read/decode_picture.hpp"
#include "codec/read/svg_text.hpp"
#include "codec/zip.hpp"

namespace whorl {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::size_t offset;
  std::string_view bytes;

  [[nodiscard]] bool is_in(ByteView file) const {
    return file.size() > offset && text_of(file).substr(offset).starts_with(bytes);
  }
};

constexpr PictureFormat tiff_format{".tif", decode_tiff};
constexpr PictureFormat heif_format{".heic", decode_heif, true};

constexpr PictureFormat jxl_format{".jxl", decode_jxl, true};
constexpr PictureFormat jpeg_2000_format{".jp2", decode_jpeg_2000, true};

using KnownFormat = std::pair<Signature, PictureFormat>;
constexpr std::array known_formats = {KnownFormat{{0, "\x89PNG"}, {".png", decode_png}},
                                      KnownFormat{{0, "\xff\xd8\xff"}, {".jpg", decode_jpeg}},
                                      KnownFormat{{0, "II*\0"sv}, tiff_format},
                                      KnownFormat{{0, "MM\0*"sv}, tiff_format},
                                      KnownFormat{{0, "II+\0"sv}, tiff_format},
                                      KnownFormat{{0, "MM\0+"sv}, tiff_format},
                                      KnownFormat{{8, "WEBP"}, {".webp", decode_webp}},
                                      KnownFormat{{0, "GIF8"}, {".gif", decode_gif, true}},
                                      KnownFormat{{0, "8BPS"}, {".psd", decode_psd, true}},
                                      KnownFormat{{0, "\xff\x0a"}, jxl_format},
                                      KnownFormat{{4, "JXL "}, jxl_format},
                                      KnownFormat{{4, "jP  "}, jpeg_2000_format},
                                      KnownFormat{{0, "\xff\x4f\xff\x51"}, jpeg_2000_format},
                                      KnownFormat{{0, "v/1\x01"}, {".exr", decode_exr, true}},
                                      KnownFormat{{4, "ftyphe"}, heif_format},
                                      KnownFormat{{4, "ftypmif"}, heif_format},
                                      KnownFormat{{4, "ftypmsf"}, heif_format}};

/// Of Canon, Fujifilm, Olympus and Panasonic. Other makers' are TIFFs.
constexpr std::array raw_signatures = {Signature{4, "ftypcrx"}, Signature{0, "FUJIFILM"},
                                       Signature{0, "IIRO"}, Signature{0, "IIU\0"sv}};

/// Illustrator's files from before its version 9 are PostScript too.
constexpr std::array postscript_signatures = {Signature{0, "%!PS"}, Signature{0, "\xc5\xd0\xd3\xc6"}};

bool is_avif(ByteView file) {
  const std::string_view brands = text_of(file).substr(0, big_endian(file, 0));
  return Signature{4, "ftyp"}.is_in(file) &&
         std::min(brands.find("avif"), brands.find("avis")) != std::string::npos;
}

/// By the names of its files, as not every program puts its `mimetype` first and leaves it plain.
bool is_layered_archive(ByteView file) {
  const auto has = [&](const char* part) { return text_of(file).find(part) != std::string::npos; };
  return Signature{0, "PK\3\4"}.is_in(file) &&
         std::ranges::any_of(std::array{"mergedimage.png", "stack.xml", "maindoc.xml", "image/openraster"},
                             has);
}

/// It has no signature, so its header must make sense.
bool is_tga(ByteView file) {
  const auto is_among = [&](std::size_t at, std::string_view values) {
    return values.find(static_cast<char>(file[at])) != std::string::npos;
  };
  return file.size() > 18 && is_among(1, "\0\1"sv) && is_among(2, "\1\2\3\x09\x0a\x0b") &&
         is_among(16, "\x08\x0f\x10\x18\x20") &&
         (file[1] == 0 ? file[2] % 8 != 1 : is_among(7, "\x0f\x10\x18\x20")) && file[17] < 64 &&
         little_endian(file, 12, 2) > 0 && little_endian(file, 14, 2) > 0;
}

}  // namespace

bool is_pdf(ByteView file) {
  // A web server may have put white space or a byte order mark before it.
  return Signature{text_of(file).substr(0, 1024).find_first_not_of(" \t\r\n\xef\xbb\xbf"), "%PDF"}.is_in(
      file);
}

RawPicture decode_layered_archive(ByteView file, const std::string& name, const ReadingRules& rules) {
  const auto merged = read_from_zip(file, name, "mergedimage.png", max_picture_file_bytes);
  if (!merged)
    fail(Fault::data, "'{}' has layers but no merged picture; save it as .kra or .ora, or export it as PNG",
         name);
  if (!Signature{0, "\x89PNG"}.is_in(*merged))
    fail_as_damaged(name, "archive", "its merged picture is no PNG");
  return decode_png(*merged, name, rules);
}

std::optional<PictureFormat> find_picture_format(ByteView file) {
  if (is_avif(file)) return PictureFormat{".avif", decode_avif, true};
  for (const auto& [signature, format] : known_formats) {
    if (signature.is_in(file)) return format;
  }
  // Two letters could start any text, but a header's size could not follow.
  if (Signature{0, "BM"}.is_in(file) && little_endian(file, 14) <= 124)
    return PictureFormat{".bmp", decode_bmp, true};
  if (is_layered_archive(file)) return PictureFormat{".ora", decode_layered_archive, true};
  if (is_pdf(file) || is_svg(file)) return PictureFormat{".svg", decode_drawing, true};
  if (is_tga(file)) return PictureFormat{".tga", decode_tga, true};
  return std::nullopt;
}

PictureFormat picture_format_of(ByteView file, const std::string& name) {
  if (file.empty()) fail(Fault::data, "'{}' is empty; save the picture again", name);
  if (const auto format = find_picture_format(file)) return *format;
  for (const Signature& signature : postscript_signatures) {
    if (signature.is_in(file))
      fail(Fault::data,
           "'{}' is EPS or PostScript, which Whorl does not run; export it as PDF or SVG, or convert it with "
           "`ps2pdf -dEPSCrop`",
           name);
  }
  for (const Signature& signature : raw_signatures) {
    if (signature.is_in(file)) fail_as_raw(name);
  }
  fail(Fault::data,
       "'{}' is not a PNG, JPEG, TIFF, WebP, SVG, HEIC, AVIF, GIF, BMP or PSD image, nor a PDF, JPEG XL, "
       "JPEG 2000, OpenEXR, TGA, Krita or OpenRaster file; save the picture in one of these formats",
       name);
}

}  // namespace whorl
