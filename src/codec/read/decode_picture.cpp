#include "codec/read/decode_picture.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "base/error.hpp"

#include "base/pipeline.hpp"
#include "codec/read/picture_formats.hpp"
#include "codec/read/raw_picture.hpp"
#include "image/picture_motion.hpp"

namespace whorl {
namespace {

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

Picture converted(const Context& context, RawPicture raw, const std::optional<ColourTransform>& transform,
                  bool is_deep) {
  if (!transform && raw.model == ColourModel::rgb && raw.has_alpha && raw.bits == 8)
    return {raw.width, raw.height, std::move(raw.samples)};
  Picture picture = Picture::blank(raw.width, raw.height, is_deep);
  const Pieces bands(whole({raw.width, raw.height}), {raw.width, ceil_div(1 << 20, raw.width)});
  run_in_parallel(context, bands.count(), [&](int /*thread*/, std::int64_t band) {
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

/// Some of a CMYK picture's inks, as the light that they leave.
template <typename Sample>
RawPicture plate_of(const RawPicture& inks, const std::array<int, 3>& chosen) {
  RawPicture plate;
  plate.has_alpha = inks.has_alpha;
  plate.bits = inks.bits;
  plate.allocate(inks.width, inks.height, "");
  const auto* from = reinterpret_cast<const Sample*>(inks.samples.data());
  auto* to = reinterpret_cast<Sample*>(plate.samples.data());
  for (std::int64_t left = std::int64_t{inks.width} * inks.height; left > 0;
       --left, from += inks.channels()) {
    for (const int ink : chosen) *to++ = std::numeric_limits<Sample>::max() - from[ink];
    if (inks.has_alpha) *to++ = from[4];
  }
  return plate;
}

/// Nothing for samples that are sRGB already. It leaves the picture the profile that the transform has.
std::optional<ColourTransform> transform_to_srgb(RawPicture& raw, bool is_deep) {
  const auto from = [&](const Bytes& profile) {
    return ColourTransform::between({profile, raw.model, raw.has_alpha, raw.bits},
                                    {srgb_profile(), ColourModel::rgb, true, is_deep ? 16 : 8},
                                    Intent::perceptual);
  };
  if (raw.model == ColourModel::lab) raw.profile = lab_profile();
  if (raw.profile.empty()) raw.profile = raw.hints.profile;
  if (!raw.profile.empty() && !is_like_srgb(raw.profile, raw.model)) {
    if (auto transform = from(raw.profile)) return transform;
    raw.doubts.emplace_back(unfit_profile);
  }
  if (raw.model != ColourModel::cmyk) return std::nullopt;
  raw.doubts.emplace_back(
      "is CMYK without a profile, and a press on coated paper is assumed; embed your press's profile for "
      "exact colours");

  raw.profile = assumed_press_profile();
  return from(raw.profile);
}

/// The coarser axis gets more pixels, as far as the limit allows.
PixelSize size_with_square_pixels(const RawPicture& raw) {
  const double width = raw.width * std::max(raw.hints.pixel_aspect, 1.0);
  const double height = raw.height / std::min(raw.hints.pixel_aspect, 1.0);
  const double scale = std::min(max_picture_side / std::max(width, height), 1.0);
  return {std::max(std::llround(width * scale), 1LL), std::max(std::llround(height * scale), 1LL)};
}

}  // namespace

RawPicture in_plain_srgb(RawPicture raw) {
  const std::optional<ColourTransform> transform = transform_to_srgb(raw, false);
  RawPicture plain{raw.width,
                   raw.height,
                   ColourModel::rgb,
                   true,
                   8,
                   {},
                   {},
                   raw.orientation,
                   {{}, raw.hints.orientation, raw.hints.pixel_aspect},
                   raw.doubts};
  plain.samples = converted({}, std::move(raw), transform, false).rgba;
  return plain;
}

DecodedPicture decode_picture(const Context& context, ByteView file, const std::string& name,
                              const ReadingRules& rules) {
  const PictureFormat format = picture_format_of(file, name);
  RawPicture raw = format.decode(file, name, rules);
  DecodedPicture decoded;
  decoded.extension = format.is_optional ? ".tif" : format.extension;
  decoded.is_svg = format.decode == decode_drawing;
  decoded.may_have_inks = raw.model == ColourModel::cmyk || is_pdf(file);
  if (format.is_optional) {
    decoded.portable_copy = portable_copy(raw);
    // The job must not depend on which of the two files was read.
    std::vector<std::string> doubts = std::exchange(raw, {}).doubts;
    raw = decode_tiff(decoded.portable_copy, name, rules);
    raw.doubts = std::move(doubts);
  }
  const bool is_deep = rules.bits == 16 && raw.bits == 16;
  std::optional<ColourTransform> transform = transform_to_srgb(raw, is_deep);
  if (rules.keeps_space && raw.model == ColourModel::lab)
    raw.doubts.emplace_back("is Lab, which Whorl cannot keep, and becomes sRGB");

  const int orientation = raw.orientation > 0 ? raw.orientation : raw.hints.orientation;
  const PixelSize size = size_with_square_pixels(raw);

  for (const std::string& doubt : raw.doubts)
    decoded.warnings.push_back(doubt == unfit_profile
                                   ? fmt::format("the colour profile in '{}' {}", name, doubt)
                                   : fmt::format("'{}' {}", name, doubt));

  const auto finished = [&](RawPicture samples) {
    return upright(resized(converted(context, std::move(samples), transform, is_deep), size), orientation);
  };
  if (rules.keeps_space && transform && (raw.model == ColourModel::rgb || raw.model == ColourModel::cmyk)) {
    transform.reset();
    decoded.profile = raw.profile;
    if (raw.model == ColourModel::cmyk) {
      const auto plate = raw.bits == 16 ? plate_of<std::uint16_t> : plate_of<std::uint8_t>;
      decoded.black = finished(plate(raw, {3, 3, 3}));
      raw = plate(raw, {0, 1, 2});
    }
  }
  decoded.picture = finished(std::move(raw));
  return decoded;
}

}  // namespace whorl
