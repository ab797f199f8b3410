#if WHORL_HAS_AVIF
#include <avif/avif.h>
#endif

#include <bit>
#include <cmath>
#include <cstring>
#include <memory>

#include "base/error.hpp"
#include "codec/read/optional_library.hpp"
#include "codec/read/raw_picture.hpp"
#include "image/region.hpp"

namespace whorl {
namespace {

#if WHORL_HAS_AVIF

/// As in EXIF. The picture is turned first, and then mirrored.
int orientation_of(const avifImage& image) {
  constexpr std::array<std::array<int, 3>, 4> by_angle = {{{1, 4, 2}, {8, 5, 7}, {3, 2, 4}, {6, 7, 5}}};
  // Its one field has had two names.
  const int mirror =
      (image.transformFlags & AVIF_TRANSFORM_IMIR) != 0 ? 1 + std::bit_cast<std::uint8_t>(image.imir) % 2 : 0;
  return by_angle[(image.transformFlags & AVIF_TRANSFORM_IROT) != 0 ? image.irot.angle % 4 : 0][mirror];
}

Region clean_aperture(const avifImage& image) {
  const Region all = whole({image.width, image.height});
  if ((image.transformFlags & AVIF_TRANSFORM_CLAP) == 0) return all;
  const auto ratio = [](std::uint32_t top, std::uint32_t bottom) {
    return static_cast<double>(static_cast<std::int32_t>(top)) / std::max(bottom, 1U);
  };
  const avifCleanApertureBox& box = image.clap;
  const double width = ratio(box.widthN, box.widthD);
  const double height = ratio(box.heightN, box.heightD);
  return intersection(all, {std::llround((image.width - width) / 2 + ratio(box.horizOffN, box.horizOffD)),
                            std::llround((image.height - height) / 2 + ratio(box.vertOffN, box.vertOffD)),
                            std::llround(width), std::llround(height)});
}

RawPicture read_avif(const OptionalLibrary& avif, ByteView file, const std::string& name) {
  const std::shared_ptr<avifDecoder> decoder(WHORL_FROM(avif, avifDecoderCreate)(),
                                             WHORL_FROM(avif, avifDecoderDestroy));
  decoder->strictFlags = AVIF_STRICT_DISABLED;
  decoder->ignoreExif = decoder->ignoreXMP = AVIF_TRUE;
  const auto require = [&](avifResult result) {
    if (result == AVIF_RESULT_OK) return;
    const std::string_view detail = decoder->diag.error;
    if (detail.find("too large") != std::string::npos)
      fail(Fault::data, "'{}' is too large, as a picture's side may be at most {}; scale it down", name,
           max_picture_side);
    const char* cause = WHORL_FROM(avif, avifResultToString)(result);
    if (result == AVIF_RESULT_NOT_IMPLEMENTED || result == AVIF_RESULT_REFORMAT_FAILED ||
        result == AVIF_RESULT_NO_CODEC_AVAILABLE)
      fail(Fault::data, "libavif cannot read '{}': {}; save it as PNG or JPEG", name,
           detail.empty() ? cause : detail);
    fail_as_damaged(name, "AVIF",
                    result == AVIF_RESULT_TRUNCATED_DATA ? ends_too_early
                    : detail.empty()                     ? cause
                                                         : detail);
  };
  require(WHORL_FROM(avif, avifDecoderSetIOMemory)(decoder.get(), file.data(), file.size()));
  require(WHORL_FROM(avif, avifDecoderParse)(decoder.get()));
  require_picture_size(decoder->image->width, decoder->image->height, name);
  require(WHORL_FROM(avif, avifDecoderNextImage)(decoder.get()));
  const avifImage& image = *decoder->image;

  RawPicture raw;
  raw.has_alpha = image.alphaPlane != nullptr;
  raw.bits = image.depth > 8 ? 16 : 8;
  raw.allocate(image.width, image.height, name);
  avifRGBImage rgb{};
  WHORL_FROM(avif, avifRGBImageSetDefaults)(&rgb, &image);
  rgb.depth = raw.bits;
  rgb.format = raw.has_alpha ? AVIF_RGB_FORMAT_RGBA : AVIF_RGB_FORMAT_RGB;
  rgb.pixels = raw.samples.data();
  rgb.rowBytes = raw.stride();
  require(WHORL_FROM(avif, avifImageYUVToRGB)(&image, &rgb));
  const Region shown = clean_aperture(image);
  const std::size_t pixel_bytes = raw.stride() / raw.width;
  require_picture_size(shown.width, shown.height, name);
  for (std::int64_t y = 0; y < shown.height; ++y)
    std::memmove(&raw.samples[y * shown.width * pixel_bytes], raw.row(shown.y + y) + shown.x * pixel_bytes,
                 shown.width * pixel_bytes);
  raw.allocate(shown.width, shown.height, name);
  raw.widen_limited_alpha();
  raw.orientation = orientation_of(image);
  raw.profile.assign(image.icc.data, image.icc.data + image.icc.size);
  if (raw.profile.empty()) raw.hint_colours({image.colorPrimaries, image.transferCharacteristics});
  return raw;
}

#endif

}  // namespace

RawPicture decode_avif([[maybe_unused]] ByteView file, const std::string& name,
                       const ReadingRules& /*rules*/) {
  const OptionalLibrary avif({WHORL_AVIF_LIBRARY, "libavif", "libavif15", "libavif-dev", "libavif"}, name,
                             "an AVIF");
#if WHORL_HAS_AVIF
  return read_avif(avif, file, name);
#else
  return {};
#endif
}

}  // namespace whorl
