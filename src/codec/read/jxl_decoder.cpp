#if WHORL_HAS_JXL
#include <jxl/decode.h>
#endif

#include <memory>

#include "base/error.hpp"
#include "codec/read/optional_library.hpp"
#include "codec/read/raw_picture.hpp"

namespace whorl {
namespace {

#if WHORL_HAS_JXL

/// Before libjxl 0.9, these functions took a format that they did not use.
template <typename Function, typename... Rest>
bool ask_for_colours(Function* function, const JxlDecoder* decoder, Rest... rest) {
  if constexpr (std::is_invocable_v<Function*, const JxlDecoder*, JxlColorProfileTarget, Rest...>) {
    return function(decoder, JXL_COLOR_PROFILE_TARGET_DATA, rest...) == JXL_DEC_SUCCESS;
  } else {
    return function(decoder, nullptr, JXL_COLOR_PROFILE_TARGET_DATA, rest...) == JXL_DEC_SUCCESS;
  }
}

void take_jxl_colours(RawPicture& raw, const OptionalLibrary& jxl, const JxlDecoder* decoder) {
  JxlColorEncoding stated{};
  const bool is_stated =
      ask_for_colours(WHORL_FROM(jxl, JxlDecoderGetColorAsEncodedProfile), decoder, &stated);
  // Its number for P3 is that of the cinema's white.
  const CodePoints codes{stated.primaries == JXL_PRIMARIES_P3 ? 12 : static_cast<int>(stated.primaries),
                         stated.transfer_function};
  if (is_stated && codes.is_high_range()) return raw.hint_colours(codes);
  std::size_t size = 0;
  if (!ask_for_colours(WHORL_FROM(jxl, JxlDecoderGetICCProfileSize), decoder, &size)) return;
  raw.profile.resize(size);
  ask_for_colours(WHORL_FROM(jxl, JxlDecoderGetColorAsICCProfile), decoder, raw.profile.data(), size);
}

RawPicture read_jxl(const OptionalLibrary& jxl, ByteView file, const std::string& name) {
  const std::shared_ptr<JxlDecoder> owner(WHORL_FROM(jxl, JxlDecoderCreate)(nullptr),
                                          WHORL_FROM(jxl, JxlDecoderDestroy));
  JxlDecoder* decoder = owner.get();
  const auto reach = [&](JxlDecoderStatus wanted) {
    const JxlDecoderStatus status = WHORL_FROM(jxl, JxlDecoderProcessInput)(decoder);
    if (status != wanted)
      fail_as_damaged(name, "JPEG XL",
                      status == JXL_DEC_NEED_MORE_INPUT ? ends_too_early : "its data does not decode");
  };
  WHORL_FROM(jxl, JxlDecoderSubscribeEvents)
  (decoder, JXL_DEC_BASIC_INFO | JXL_DEC_COLOR_ENCODING | JXL_DEC_FULL_IMAGE);
  WHORL_FROM(jxl, JxlDecoderSetInput)(decoder, file.data(), file.size());
  reach(JXL_DEC_BASIC_INFO);
  JxlBasicInfo info{};
  WHORL_FROM(jxl, JxlDecoderGetBasicInfo)(decoder, &info);
  for (std::size_t channel = 0; channel < info.num_extra_channels; ++channel) {
    JxlExtraChannelInfo extra{};
    WHORL_FROM(jxl, JxlDecoderGetExtraChannelInfo)(decoder, channel, &extra);
    if (extra.type == JXL_CHANNEL_BLACK)
      fail(Fault::data, "'{}' is a JPEG XL in CMYK, which Whorl does not read; export it as TIFF", name);
  }
  RawPicture raw;
  raw.model = info.num_color_channels == 1 ? ColourModel::grey : ColourModel::rgb;
  raw.has_alpha = info.alpha_bits > 0;
  // A lossy picture may come as linear light, for which 8 bits are too few.
  raw.bits = info.bits_per_sample > 8 || info.uses_original_profile == 0 ? 16 : 8;
  // The library sets it upright.
  raw.allocate(info.xsize, info.ysize, name);
  reach(JXL_DEC_COLOR_ENCODING);
  take_jxl_colours(raw, jxl, decoder);
  reach(JXL_DEC_NEED_IMAGE_OUT_BUFFER);
  const JxlPixelFormat format{static_cast<std::uint32_t>(raw.channels()),
                              raw.bits == 16 ? JXL_TYPE_UINT16 : JXL_TYPE_UINT8, JXL_NATIVE_ENDIAN, 0};
  WHORL_FROM(jxl, JxlDecoderSetImageOutBuffer)(decoder, &format, raw.samples.data(), raw.samples.size());
  reach(JXL_DEC_FULL_IMAGE);
  if (info.alpha_premultiplied != 0) raw.undo_premultiplication();
  if (info.have_animation != 0)
    raw.doubts.emplace_back("moves, and its first frame is taken; for a film, export it as WebP");
  return raw;
}

#endif

}  // namespace

RawPicture decode_jxl([[maybe_unused]] ByteView file, const std::string& name,
                      const ReadingRules& /*rules*/) {
  const OptionalLibrary jxl({WHORL_JXL_LIBRARY, "libjxl", "libjxl0.7", "libjxl-dev", "libjxl"}, name,
                            "a JPEG XL");
#if WHORL_HAS_JXL
  return read_jxl(jxl, file, name);
#else
  return {};
#endif
}

}  // namespace whorl
