#pragma once

#include <string_view>

#include "codec/read/raw_picture.hpp"

namespace whorl {

/// What Whorl wants of a block of EXIF.
struct ExifFacts {
  /// 0 if it has none.
  int orientation = 0;
  /// A camera says this here, and embeds no profile.
  bool is_adobe_rgb = false;
  /// Across and down, or 0.
  std::array<double, 2> resolution{};
};

/// `exif` is the TIFF structure, with or without the "Exif" before it.
ExifFacts read_exif(ByteView exif);

/// Gives a picture what it still lacks.
void take_exif(RawPicture& raw, const ExifFacts& facts);
void take_xmp(RawPicture& raw, std::string_view xmp);

// What a PNG says beside its pixels, as far as libpng does not tell it in every version.

/// Of the chunks that declare colours, and the pixels' shape. Any profile has been read.
void take_png_chunks(RawPicture& raw, ByteView file);

/// XMP, and what ImageMagick and GIMP write as hexadecimal "raw profiles".
void take_png_text(RawPicture& raw, std::string_view key, std::string_view text);

}  // namespace whorl
