#pragma once

#include <string>

#include "codec/read/declared_colours.hpp"
#include "codec/read/reading_rules.hpp"

// Between the decoders of each format and `decode_picture`.

namespace whorl {

/// A picture as its file holds it.
struct RawPicture {
  int width = 0;
  int height = 0;
  ColourModel model = ColourModel::rgb;
  /// Straight alpha, after the colours.
  bool has_alpha = false;
  /// 8, or 16 in the host's byte order. Zero is no light, or no ink.
  int bits = 8;
  Bytes samples;
  Bytes profile;
  /// As in EXIF, or 0 if the file has none.
  int orientation = 0;

  /// What the file says in less usual ways. The two above come first.
  struct Hints {
    Bytes profile;
    int orientation = 0;
    /// A pixel's width to its height.
    double pixel_aspect = 1;
  } hints;

  /// What was assumed or passed over. Each follows the file's name in a warning.
  std::vector<std::string> doubts;

  [[nodiscard]] int channels() const { return colour_channels(model) + (has_alpha ? 1 : 0); }
  [[nodiscard]] std::size_t stride() const { return static_cast<std::size_t>(width) * channels() * bits / 8; }
  [[nodiscard]] std::uint8_t* row(std::size_t y) { return &samples[y * stride()]; }

  /// Takes memory for a header's size, unless that is past the limit.
  void allocate(std::int64_t claimed_width, std::int64_t claimed_height, const std::string& name);
  /// Pixels to any one length, across and down.
  void hint_resolution(double across, double down);
  void hint_colours(const CodePoints& codes);
  /// Whether an unexplained channel is to be alpha. It notes a doubt if the rules do not say.
  bool takes_as_alpha(ExtraChannel rule);
  void undo_premultiplication();
  /// Encoders of video may keep alpha between 16 and 235, and not say so.
  void widen_limited_alpha();
};

/// Refuses a header's size that is past the limit, or nothing.
void require_picture_size(std::int64_t width, std::int64_t height, const std::string& name);

/// Of up to four bytes, where those past the end count as zero.
std::uint32_t big_endian(ByteView bytes, std::size_t at, int size = 4);
std::uint32_t little_endian(ByteView bytes, std::size_t at, int size = 4);

/// The tags of a classic TIFF's first directory, and last 0 if that is the only one.
std::vector<int> first_tiff_tags(ByteView file);

/// The one doubt that follows "the colour profile in" and the file's name.
constexpr std::string_view unfit_profile = "is damaged or does not fit it, and is ignored";

constexpr const char* rolled_off_light =
    "has a high dynamic range, so its lights are dimmed a little to make room for what is brighter than "
    "paper";
constexpr const char* ends_too_early = "the file ends too early (truncated)";

[[noreturn]] void fail_as_raw(const std::string& name);
[[noreturn]] void fail_as_damaged(const std::string& name, std::string_view format, std::string_view cause);

// Errors call the file `name`.
RawPicture decode_png(ByteView file, const std::string& name, const ReadingRules& rules);
RawPicture decode_jpeg(ByteView file, const std::string& name, const ReadingRules& rules);
RawPicture decode_tiff(ByteView file, const std::string& name, const ReadingRules& rules);
RawPicture decode_webp(ByteView file, const std::string& name, const ReadingRules& rules);

RawPicture decode_psd(ByteView file, const std::string& name, const ReadingRules& rules);
/// The merged picture of Krita or OpenRaster.
RawPicture decode_layered_archive(ByteView file, const std::string& name, const ReadingRules& rules);

// These load their libraries when they are first called.
/// SVG and PDF.
RawPicture decode_drawing(ByteView file, const std::string& name, const ReadingRules& rules);
RawPicture decode_avif(ByteView file, const std::string& name, const ReadingRules& rules);
RawPicture decode_jxl(ByteView file, const std::string& name, const ReadingRules& rules);
RawPicture decode_exr(ByteView file, const std::string& name, const ReadingRules& rules);
RawPicture decode_jpeg_2000(ByteView file, const std::string& name, const ReadingRules& rules);
RawPicture decode_tga(ByteView file, const std::string& name, const ReadingRules& rules);
RawPicture decode_heif(ByteView file, const std::string& name, const ReadingRules& rules);
RawPicture decode_gif(ByteView file, const std::string& name, const ReadingRules& rules);
RawPicture decode_bmp(ByteView file, const std::string& name, const ReadingRules& rules);

/// With alpha and 8 bits. It keeps its orientation and its doubts.
RawPicture in_plain_srgb(RawPicture raw);

/// A TIFF that `decode_tiff` reads as the same picture. Its bytes do not depend on the processor, as a job's
/// identity holds their digest.
Bytes portable_copy(const RawPicture& raw);

}  // namespace whorl
