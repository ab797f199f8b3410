#pragma once

#include <string>

#include "base/bytes.hpp"

// Between the decoders of each format and `decode_picture`.

namespace whorl {

constexpr int max_picture_side = 16384;

enum class ColourModel { grey, rgb, cmyk, lab };

constexpr int colour_channels(ColourModel model) {
  return model == ColourModel::grey ? 1 : model == ColourModel::cmyk ? 4 : 3;
}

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
  /// As in EXIF.
  int orientation = 1;

  [[nodiscard]] int channels() const { return colour_channels(model) + (has_alpha ? 1 : 0); }
  [[nodiscard]] std::size_t stride() const { return static_cast<std::size_t>(width) * channels() * bits / 8; }
  [[nodiscard]] std::uint8_t* row(std::size_t y) { return &samples[y * stride()]; }

  /// Takes memory for a header's size, unless that is past the limit.
  void allocate(std::int64_t claimed_width, std::int64_t claimed_height, const std::string& name);
};

constexpr const char* ends_too_early = "the file ends too early (truncated)";

[[noreturn]] void fail_as_damaged(const std::string& name, std::string_view format, std::string_view cause);

/// `exif` is the TIFF structure, with or without the "Exif" before it. Gives 1 if it says nothing.
int exif_orientation(ByteView exif);

// Errors call the file `name`.
RawPicture decode_png(ByteView file, const std::string& name);
RawPicture decode_jpeg(ByteView file, const std::string& name);
RawPicture decode_tiff(ByteView file, const std::string& name);
RawPicture decode_webp(ByteView file, const std::string& name);

}  // namespace whorl
