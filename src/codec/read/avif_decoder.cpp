#if WHORL_HAS_AVIF
#include <avif/avif.h>
#endif

#include <bit>
#include <cmath>
#include <cstring>
#include <memory>

#include "base/error.hpp"
#include "codec/read/animation.hpp"
#include "codec/read/optional_library.hpp"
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

class AvifReader {
 public:
  AvifReader(const OptionalLibrary& avif, ByteView file, std::string name)
      : avif_(avif),
        name_(std::move(name)),
        decoder_(WHORL_FROM(avif, avifDecoderCreate)(), WHORL_FROM(avif, avifDecoderDestroy)) {
    decoder_->strictFlags = AVIF_STRICT_DISABLED;
    decoder_->ignoreExif = decoder_->ignoreXMP = AVIF_TRUE;
    require(WHORL_FROM(avif_, avifDecoderSetIOMemory)(decoder_.get(), file.data(), file.size()));
    require(WHORL_FROM(avif_, avifDecoderParse)(decoder_.get()));
    require_picture_size(decoder_->image->width, decoder_->image->height, name_);
  }

  [[nodiscard]] std::vector<double> seconds() const {
    std::vector<double> all;
    for (avifImageTiming timing{}; std::ssize(all) < decoder_->imageCount; all.push_back(timing.duration))
      require(WHORL_FROM(avif_, avifDecoderNthImageTiming)(decoder_.get(), all.size(), &timing));
    return all;
  }

  [[nodiscard]] RawPicture next() const {
    require(WHORL_FROM(avif_, avifDecoderNextImage)(decoder_.get()));
    const avifImage& image = *decoder_->image;

    RawPicture raw;
    raw.has_alpha = image.alphaPlane != nullptr;
    raw.bits = image.depth > 8 ? 16 : 8;
    raw.allocate(image.width, image.height, name_);
    avifRGBImage rgb{};
    WHORL_FROM(avif_, avifRGBImageSetDefaults)(&rgb, &image);
    rgb.depth = raw.bits;
    rgb.format = raw.has_alpha ? AVIF_RGB_FORMAT_RGBA : AVIF_RGB_FORMAT_RGB;
    rgb.pixels = raw.samples.data();
    rgb.rowBytes = raw.stride();
    require(WHORL_FROM(avif_, avifImageYUVToRGB)(&image, &rgb));
    const Region shown = clean_aperture(image);
    const std::size_t pixel_bytes = raw.stride() / raw.width;
    require_picture_size(shown.width, shown.height, name_);
    for (std::int64_t y = 0; y < shown.height; ++y)
      std::memmove(&raw.samples[y * shown.width * pixel_bytes], raw.row(shown.y + y) + shown.x * pixel_bytes,
                   shown.width * pixel_bytes);
    raw.allocate(shown.width, shown.height, name_);
    raw.widen_limited_alpha();
    raw.orientation = orientation_of(image);
    raw.profile.assign(image.icc.data, image.icc.data + image.icc.size);
    if (raw.profile.empty()) raw.hint_colours({image.colorPrimaries, image.transferCharacteristics});
    return raw;
  }

 private:
  void require(avifResult result) const {
    if (result == AVIF_RESULT_OK) return;
    const std::string_view detail = decoder_->diag.error;
    if (detail.find("too large") != std::string::npos)
      fail(Fault::data, "'{}' is too large, as a picture's side may be at most {}; scale it down", name_,
           max_picture_side);
    const char* cause = WHORL_FROM(avif_, avifResultToString)(result);
    if (result == AVIF_RESULT_NOT_IMPLEMENTED || result == AVIF_RESULT_REFORMAT_FAILED ||
        result == AVIF_RESULT_NO_CODEC_AVAILABLE)
      fail(Fault::data, "libavif cannot read '{}': {}; save it as PNG or JPEG", name_,
           detail.empty() ? cause : detail);
    fail_as_damaged(name_, "AVIF",
                    result == AVIF_RESULT_TRUNCATED_DATA ? ends_too_early
                    : detail.empty()                     ? cause
                                                         : detail);
  }

  OptionalLibrary avif_;
  std::string name_;
  std::shared_ptr<avifDecoder> decoder_;
};

#else

struct AvifReader {
  AvifReader(const OptionalLibrary& /*avif*/, ByteView /*file*/, const std::string& /*name*/) {}
  static std::vector<double> seconds() { return {}; }
  static RawPicture next() { return {}; }
};

#endif

AvifReader open_avif(ByteView file, const std::string& name) {
  return {
      {{WHORL_AVIF_LIBRARY, "libavif", "libavif15", "libavif-dev", "libavif"}, name, "an AVIF"}, file, name};
}

}  // namespace

RawPicture decode_avif(ByteView file, const std::string& name, const ReadingRules& /*rules*/) {
  return open_avif(file, name).next();
}

Animation avif_animation(const SharedBytes& file, const std::string& name) {
  return {open_avif(*file, name).seconds(), Animation::winding([=]() -> Animation::Reel {
            return [owner = file, own = open_avif(*file, name)](const Context& /*context*/) {
              return own.next();
            };
          })};
}

}  // namespace whorl
