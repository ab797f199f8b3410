#include "codec/decode_picture.hpp"

#include <array>
#include <limits>

#include "base/error.hpp"
#include "base/host.hpp"
#include "base/pipeline.hpp"
#include "codec/colour_profile.hpp"
#include "image/picture_motion.hpp"
#include "image/region.hpp"

namespace whorl {
namespace {

using namespace std::string_view_literals;

struct FileFormat {
  std::size_t offset;
  std::string_view signature;
  /// An extension, or for a format without a decoder its name.
  std::string_view name;
  RawPicture (*decode)(ByteView, const std::string&) = nullptr;
};

constexpr std::array file_formats = {FileFormat{0, "\x89PNG", ".png", decode_png},
                                     FileFormat{0, "\xff\xd8\xff", ".jpg", decode_jpeg},
                                     FileFormat{0, "II*\0"sv, ".tif", decode_tiff},
                                     FileFormat{0, "MM\0*"sv, ".tif", decode_tiff},
                                     FileFormat{0, "II+\0"sv, ".tif", decode_tiff},
                                     FileFormat{0, "MM\0+"sv, ".tif", decode_tiff},
                                     FileFormat{8, "WEBP", ".webp", decode_webp},
                                     FileFormat{0, "GIF8", "a GIF"},
                                     FileFormat{0, "BM", "a BMP"},
                                     FileFormat{0, "8BPS", "a Photoshop file"},
                                     FileFormat{0, "%PDF", "a PDF"},
                                     FileFormat{0, "<svg", "an SVG"},
                                     FileFormat{4, "ftyphei", "a HEIC"},
                                     FileFormat{4, "ftypavi", "an AVIF"}};

const FileFormat& format_of_file(ByteView file, const std::string& name) {
  if (file.empty()) fail(Fault::data, "'{}' is empty; save the picture again", name);
  for (const FileFormat& format : file_formats) {
    if (file.size() <= format.offset || !text_of(file).substr(format.offset).starts_with(format.signature))
      continue;
    if (format.decode != nullptr) return format;
    fail(Fault::data, "'{}' is {}, which Whorl does not read; save it as PNG, JPEG, TIFF or WebP", name,
         format.name);
  }
  fail(Fault::data, "'{}' is not a PNG, JPEG, TIFF or WebP image; save the picture in one of these formats",
       name);
}

/// Without a transform, grey and RGB are sRGB, and each ink just takes its light away.
template <typename Source, typename Target>
void convert_row(const RawPicture& raw, const std::optional<ColourTransform>& transform, std::size_t y,
                 Target* target) {
  constexpr std::uint32_t full = std::numeric_limits<Source>::max();
  const auto* source = reinterpret_cast<const Source*>(&raw.samples[y * raw.stride()]);
  if (transform) transform->apply(source, target, raw.width);
  const int channels = raw.channels();
  for (int x = 0; x < raw.width; ++x, source += channels, target += 4) {
    for (int channel = 0; channel < 3 && !transform; ++channel) {
      const Source light = raw.model == ColourModel::cmyk
                               ? ((full - source[channel]) * (full - source[3]) + full / 2) / full
                               : source[raw.model == ColourModel::grey ? 0 : channel];
      target[channel] = rescaled<Target>(light);
    }
    target[3] = rescaled<Target, Source>(raw.has_alpha ? source[channels - 1] : full);
  }
}

Picture converted(RawPicture raw, const std::optional<ColourTransform>& transform, bool is_deep) {
  if (!transform && raw.model == ColourModel::rgb && raw.has_alpha && raw.bits == 8)
    return {raw.width, raw.height, std::move(raw.samples)};
  Picture picture = Picture::blank(raw.width, raw.height, is_deep);
  const Pieces bands(whole({raw.width, raw.height}), {raw.width, ceil_div(1 << 20, raw.width)});
  run_in_parallel(
      bands.count(), static_cast<int>(allowed_cores().size()), [&](int /*thread*/, std::int64_t band) {
        for (auto y = static_cast<int>(bands[band].y); y < bands[band].bottom(); ++y) {
          std::uint8_t* row = &picture.rgba[picture.index_of(0, y)];
          if (is_deep) {
            std::uint16_t* deep = &picture.deep[picture.index_of(0, y)];
            convert_row<std::uint16_t>(raw, transform, y, deep);
            std::transform(deep, deep + 4 * raw.width, row, rescaled<std::uint8_t, std::uint16_t>);
          } else if (raw.bits == 16) {
            convert_row<std::uint16_t>(raw, transform, y, row);
          } else {
            convert_row<std::uint8_t>(raw, transform, y, row);
          }
        }
      });
  return picture;
}

}  // namespace

DecodedPicture decode_picture(ByteView file, const std::string& name, int bits) {
  const FileFormat& format = format_of_file(file, name);
  RawPicture raw = format.decode(file, name);
  if (raw.model == ColourModel::lab) raw.profile = lab_profile();
  const bool is_deep = bits == 16 && raw.bits == 16;
  DecodedPicture decoded;
  std::optional<ColourTransform> transform;
  if (!raw.profile.empty() && !is_like_srgb(raw.profile, raw.model)) {
    transform = ColourTransform::between({raw.profile, raw.model, raw.has_alpha, raw.bits},
                                         {srgb_profile(), ColourModel::rgb, true, is_deep ? 16 : 8},
                                         Intent::perceptual);
    if (!transform)
      decoded.warning =
          fmt::format("the colour profile in '{}' is damaged or does not fit it, and is ignored", name);
  }
  const int orientation = raw.orientation;
  decoded.picture = upright(converted(std::move(raw), transform, is_deep), orientation);
  decoded.extension = format.name;
  decoded.is_converted = transform || orientation != 1;
  return decoded;
}

}  // namespace whorl
