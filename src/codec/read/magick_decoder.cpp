// GIF, BMP, TGA, JPEG 2000 and the layers of a PSD, through ImageMagick. Each is given to its own coder, so
// none of the others ever runs.

#if WHORL_HAS_MAGICK && __has_include(<MagickWand/MagickWand.h>)
#include <MagickWand/MagickWand.h>
#elif WHORL_HAS_MAGICK
#include <wand/MagickWand.h>
#endif

#include <cstring>
#include <memory>
#include <mutex>

#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/read/metadata.hpp"
#include "codec/read/optional_library.hpp"
#include "codec/read/psd_file.hpp"
#include "image/region.hpp"

namespace whorl {
namespace {

/// What a header says, which is checked before ImageMagick takes any memory.
struct MagickFormat {
  std::string format;
  PixelSize size;
  /// Otherwise only the first frame is read.
  bool has_layers = false;
};

#if WHORL_HAS_MAGICK

class MagickPicture {
 public:
  MagickPicture(const OptionalLibrary& magick, const MagickFormat& order, ByteView file, std::string name)
      : magick_(magick), order_(order), name_(std::move(name)) {
    static std::once_flag started;
    std::call_once(started, [&] {
      WHORL_FROM(magick, MagickWandGenesis)();
      // A frame or a layer may claim more than the header does.
      for (const ResourceType side : {WidthResource, HeightResource})
        WHORL_FROM(magick, MagickSetResourceLimit)(side, max_picture_side);
    });
    wand_ = {WHORL_FROM(magick, NewMagickWand)(), WHORL_FROM(magick, DestroyMagickWand)};

    WHORL_FROM(magick, MagickSetFilename)
    (wand(), (order.format + (order.has_layers ? ":picture" : ":picture[0]")).c_str());
    WHORL_FROM(magick, MagickSetOption)(wand(), "psd:alpha-unblend", "off");
    require(WHORL_FROM(magick, MagickReadImageBlob)(wand(), file.data(), file.size()));
    WHORL_FROM(magick, MagickSetFirstIterator)(wand());
    const ColorspaceType space = WHORL_FROM(magick, MagickGetImageColorspace)(wand());
    if (space == Rec601YCbCrColorspace || space == YUVColorspace) {
      WHORL_FROM(magick, MagickSetImageColorspace)(wand(), Rec601YCbCrColorspace);
      require(WHORL_FROM(magick, MagickTransformImageColorspace)(wand(), sRGBColorspace));
    }
  }

  [[nodiscard]] RawPicture raw() const {
    RawPicture raw;
    const ColorspaceType space = WHORL_FROM(magick_, MagickGetImageColorspace)(wand());
    raw.model = space == CMYKColorspace   ? ColourModel::cmyk
                : space == LabColorspace  ? ColourModel::lab
                : space == GRAYColorspace ? ColourModel::grey
                                          : ColourModel::rgb;
    raw.bits = WHORL_FROM(magick_, MagickGetImageDepth)(wand()) > 8 ? 16 : 8;
    const Region frame = frame_in_picture();
    const bool has_channel = WHORL_FROM(magick_, MagickGetImageAlphaChannel)(wand()) != MagickFalse;
    raw.has_alpha = frame != whole(order_.size) || has_channel;
    raw.allocate(order_.size.width, order_.size.height, name_);
    const std::string channels = std::array{"R", "RGB", "CMYK", "RGB"}.at(static_cast<int>(raw.model)) +
                                 std::string(raw.has_alpha ? "A" : "");
    const auto export_row = WHORL_FROM(magick_, MagickExportImagePixels);
    for (std::int64_t y = 0; y < frame.height && frame.width > 0; ++y) {
      if (export_row(wand(), 0, y, frame.width, 1, channels.c_str(), raw.bits == 16 ? ShortPixel : CharPixel,
                     raw.row(frame.y + y) + frame.x * raw.channels() * raw.bits / 8) == MagickFalse)
        require(MagickFalse);
    }
    raw.profile = block("icc");
    // Some versions leave it to their caller that a TGA may start at any corner.
    if (order_.format == "TGA") raw.orientation = WHORL_FROM(magick_, MagickGetImageOrientation)(wand());
    take_exif(raw, read_exif(block("exif")));
    take_xmp(raw, text_of(block("xmp")));
    double across = 0;
    double down = 0;
    WHORL_FROM(magick_, MagickGetImageResolution)(wand(), &across, &down);
    raw.hint_resolution(across, down);
    return raw;
  }

 private:
  [[nodiscard]] MagickWand* wand() const { return wand_.get(); }

  /// A GIF's frame may leave the rest clear.
  [[nodiscard]] Region frame_in_picture() const {
    std::size_t width = 0;
    std::size_t height = 0;
    ssize_t left = 0;
    ssize_t top = 0;
    WHORL_FROM(magick_, MagickGetImagePage)(wand(), &width, &height, &left, &top);
    return intersection(whole(order_.size),
                        {std::max<std::int64_t>(left, 0), std::max<std::int64_t>(top, 0),
                         static_cast<std::int64_t>(WHORL_FROM(magick_, MagickGetImageWidth)(wand())),
                         static_cast<std::int64_t>(WHORL_FROM(magick_, MagickGetImageHeight)(wand()))});
  }

  [[nodiscard]] Bytes block(const char* kind) const {
    std::size_t size = 0;
    const std::shared_ptr<std::uint8_t> bytes(WHORL_FROM(magick_, MagickGetImageProfile)(wand(), kind, &size),
                                              WHORL_FROM(magick_, MagickRelinquishMemory));
    return bytes ? Bytes(bytes.get(), bytes.get() + size) : Bytes();
  }

  void require(MagickBooleanType succeeded) const {
    ExceptionType severity = UndefinedException;
    const std::shared_ptr<char> text(WHORL_FROM(magick_, MagickGetException)(wand(), &severity),
                                     WHORL_FROM(magick_, MagickRelinquishMemory));
    if (succeeded != MagickFalse && severity < ErrorException) return;
    const std::string_view all = text.get();
    // The rest names the place in its source.
    const std::string_view cause = trimmed(all.substr(0, std::min(all.find(" `"), all.find(" @"))));
    if (severity == CorruptImageError || cause.empty())
      fail_as_damaged(name_, order_.format, cause.empty() ? "its data does not decode" : cause);
    fail(Fault::data, "ImageMagick cannot read '{}': {}; save it as PNG or TIFF", name_, cause);
  }

  const OptionalLibrary& magick_;
  MagickFormat order_;
  std::string name_;
  std::shared_ptr<MagickWand> wand_;
};

#endif

RawPicture decode_by_magick(const MagickFormat& order, [[maybe_unused]] ByteView file,
                            const std::string& name) {
  require_picture_size(order.size.width, order.size.height, name);
  const OptionalLibrary magick({WHORL_MAGICK_LIBRARY, "ImageMagick", "libmagickwand-6.q16-6",
                                "libmagickwand-6.q16-dev", "imagemagick"},
                               name, "a " + order.format);
#if WHORL_HAS_MAGICK
  return MagickPicture(magick, order, file, name).raw();
#else
  return {};
#endif
}

}  // namespace

RawPicture decode_gif(ByteView file, const std::string& name, const ReadingRules& /*rules*/) {
  RawPicture raw =
      decode_by_magick({"GIF", {little_endian(file, 6, 2), little_endian(file, 8, 2)}}, file, name);
  if (const std::uint32_t aspect = little_endian(file, 12, 1); aspect != 0)
    raw.hint_resolution(64, aspect + 15);
  return raw;
}

RawPicture decode_bmp(ByteView file, const std::string& name, const ReadingRules& /*rules*/) {
  const int size = little_endian(file, 14) == 12 ? 2 : 4;
  // A negative height says that the rows run down.
  const auto side = [&](int at) {
    return std::abs(std::int64_t{static_cast<std::int32_t>(little_endian(file, at, size))});
  };
  return decode_by_magick({"BMP", {side(18), side(18 + size)}}, file, name);
}

RawPicture decode_tga(ByteView file, const std::string& name, const ReadingRules& /*rules*/) {
  return decode_by_magick({"TGA", {little_endian(file, 12, 2), little_endian(file, 14, 2)}}, file, name);
}

RawPicture decode_jpeg_2000(ByteView file, const std::string& name, const ReadingRules& /*rules*/) {
  // A codestream starts with its far corner, and then its near one.
  const std::size_t start = text_of(file).find("\xff\x4f\xff\x51");
  if (start == std::string::npos) fail_as_damaged(name, "JPEG 2000", ends_too_early);
  const auto side = [&](std::size_t at) {
    return std::int64_t{big_endian(file, start + at)} - big_endian(file, start + at + 8);
  };
  const auto is_coarse = [&](std::size_t channel) {
    return channel < big_endian(file, start + 40, 2) &&
           big_endian(file, start + 43 + 3 * channel, 2) != 0x0101;
  };
  const bool has_offset = big_endian(file, start + 16) != 0 || big_endian(file, start + 20) != 0;
  // ImageMagick misplaces the first two, and only a JP2's header says what coarser channels mean.
  if (has_offset || is_coarse(0) || (start == 0 && is_coarse(1)))
    fail(Fault::data, "'{}' is a JPEG 2000 with {}, which Whorl does not read; export it as PNG or TIFF",
         name, has_offset ? "an offset on its grid" : "subsampled channels");
  RawPicture raw = decode_by_magick({start == 0 ? "J2K" : "JP2", {side(8), side(12)}}, file, name);
  if (static_cast<int>(big_endian(file, start + 40, 2)) > raw.channels())
    raw.doubts.emplace_back(
        "has a channel that it does not name as alpha, which is ignored; export it as PNG");
  return raw;
}

RawPicture flattened_psd_layers(ByteView file, const PsdFile& psd, const std::string& name) {
  if (psd.depth == 32)
    fail(Fault::data, "'{}' has 32 bits and no merged picture; save it with \"Maximize Compatibility\"",
         name);
  RawPicture raw = decode_by_magick({"PSD", {psd.width, psd.height}, true}, file, name);
  raw.doubts.emplace_back(
      "has no merged picture, so its layers are drawn without their effects and adjustments; save it with "
      "\"Maximize Compatibility\"");
  return raw;
}

}  // namespace whorl
