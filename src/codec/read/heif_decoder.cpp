#if WHORL_HAS_HEIF
#include <libheif/heif.h>
#endif

#include <algorithm>
#include <cstring>
#include <limits>
#include <memory>

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/read/heif_boxes.hpp"
#include "codec/read/optional_library.hpp"
#include "codec/read/raw_picture.hpp"

namespace whorl {
namespace {

#if WHORL_HAS_HEIF

void take_heif_colours(RawPicture& raw, const OptionalLibrary& heif, const heif_image_handle* handle) {
  raw.profile.resize(WHORL_FROM(heif, heif_image_handle_get_raw_color_profile_size)(handle));
  if (!raw.profile.empty()) {
    WHORL_FROM(heif, heif_image_handle_get_raw_color_profile)(handle, raw.profile.data());
    return;
  }
  heif_color_profile_nclx* nclx = nullptr;
  if (WHORL_FROM(heif, heif_image_handle_get_nclx_color_profile)(handle, &nclx).code != heif_error_Ok) return;
  const CodePoints codes{nclx->color_primaries, nclx->transfer_characteristics};
  WHORL_FROM(heif, heif_nclx_color_profile_free)(nclx);
  raw.hint_colours(codes);
}

bool has_limited_range(const OptionalLibrary& heif, const heif_image* image) {
  heif_color_profile_nclx* nclx = nullptr;
  if (WHORL_FROM(heif, heif_image_get_nclx_color_profile)(image, &nclx).code != heif_error_Ok) return false;
  const std::shared_ptr<heif_color_profile_nclx> owner(nclx, WHORL_FROM(heif, heif_nclx_color_profile_free));
  return nclx->full_range_flag == 0;
}

template <typename Sample>
void widen_range(RawPicture& raw, std::uint32_t black, std::uint32_t white) {
  constexpr std::uint32_t full = std::numeric_limits<Sample>::max();
  if (white - black == full) return;
  for (Sample& sample :
       std::span(reinterpret_cast<Sample*>(raw.samples.data()), raw.samples.size() / sizeof(Sample)))
    sample = ((std::clamp<std::uint32_t>(sample, black, white) - black) * full + (white - black) / 2) /
             (white - black);
}

/// The library turns and crops the picture as the file says. Any orientation in its EXIF only repeats that.
RawPicture read_heif(const OptionalLibrary& heif, const PlainHeif& plain, const std::string& name) {
  const Bytes& file = plain.file;
  const auto require = [&](const heif_error& error) {
    if (error.code == heif_error_Unsupported_feature || error.code == heif_error_Unsupported_filetype ||
        error.code == heif_error_Memory_allocation_error)
      fail(Fault::data, "libheif cannot read '{}': {}; save it as PNG or JPEG", name, trimmed(error.message));
    if (error.code != heif_error_Ok)
      fail_as_damaged(name, "HEIC",
                      error.subcode == heif_suberror_End_of_data ? ends_too_early : trimmed(error.message));
  };
  const std::shared_ptr<heif_context> context(WHORL_FROM(heif, heif_context_alloc)(),
                                              WHORL_FROM(heif, heif_context_free));
  require(WHORL_FROM(heif, heif_context_read_from_memory_without_copy)(context.get(), file.data(),
                                                                       file.size(), nullptr));
  heif_image_handle* handle = nullptr;
  require(WHORL_FROM(heif, heif_context_get_primary_image_handle)(context.get(), &handle));
  const std::shared_ptr<heif_image_handle> handle_owner(handle, WHORL_FROM(heif, heif_image_handle_release));
  require_picture_size(WHORL_FROM(heif, heif_image_handle_get_width)(handle),
                       WHORL_FROM(heif, heif_image_handle_get_height)(handle), name);

  RawPicture raw;
  raw.has_alpha = WHORL_FROM(heif, heif_image_handle_has_alpha_channel)(handle) != 0;
  raw.bits = WHORL_FROM(heif, heif_image_handle_get_luma_bits_per_pixel)(handle) > 8 ? 16 : 8;
  // Only some versions widen the limited range of grey when they make RGB of it.
  const bool is_grey = plain.is_grey && !raw.has_alpha;
  if (is_grey) raw.model = ColourModel::grey;
  const heif_chroma chroma =
      is_grey         ? heif_chroma_monochrome
      : raw.bits == 8 ? (raw.has_alpha ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB)
      : raw.has_alpha ? heif_chroma_interleaved_RRGGBBAA_LE
                      : heif_chroma_interleaved_RRGGBB_LE;
  const heif_channel channel = is_grey ? heif_channel_Y : heif_channel_interleaved;
  heif_image* image = nullptr;
  require(WHORL_FROM(heif, heif_decode_image)(
      handle, &image, is_grey ? heif_colorspace_monochrome : heif_colorspace_RGB, chroma, nullptr));
  const std::shared_ptr<heif_image> image_owner(image, WHORL_FROM(heif, heif_image_release));
  raw.allocate(WHORL_FROM(heif, heif_image_get_width)(image, channel),
               WHORL_FROM(heif, heif_image_get_height)(image, channel), name);
  int stride = 0;
  const std::uint8_t* rows = WHORL_FROM(heif, heif_image_get_plane_readonly)(image, channel, &stride);
  for (int y = 0; y < raw.height; ++y) std::memcpy(raw.row(y), rows + std::int64_t{y} * stride, raw.stride());
  const int bits = WHORL_FROM(heif, heif_image_get_bits_per_pixel_range)(image, channel);
  const auto [black, white] = is_grey && has_limited_range(heif, image)
                                  ? std::pair(16U << (bits - 8), 235U << (bits - 8))
                                  : std::pair(0U, (1U << bits) - 1);
  (raw.bits == 16 ? widen_range<std::uint16_t> : widen_range<std::uint8_t>)(raw, black, white);
  raw.widen_limited_alpha();
  raw.orientation = plain.orientation;

  if (WHORL_FROM(heif, heif_image_handle_is_premultiplied_alpha)(handle) != 0) raw.undo_premultiplication();
  take_heif_colours(raw, heif, handle);
  return raw;
}

#endif

}  // namespace

RawPicture decode_heif([[maybe_unused]] ByteView file, const std::string& name,
                       const ReadingRules& /*rules*/) {
  const OptionalLibrary heif({WHORL_HEIF_LIBRARY, "libheif", "libheif1", "libheif-dev", "libheif"}, name,
                             "a HEIC");
#if WHORL_HAS_HEIF
  return read_heif(heif, plain_heif(file), name);
#else
  return {};
#endif
}

}  // namespace whorl
