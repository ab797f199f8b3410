#pragma once

#include <string>

#include "image/picture.hpp"

namespace whorl {

/// Enough for the largest picture, uncompressed.
constexpr std::size_t max_picture_file_bytes = std::size_t{3} << 30;

struct DecodedPicture {
  Picture picture;
  /// The usual one for the file's format, such as ".jpg".
  std::string extension;
  /// Whether a profile or an orientation changed the stored pixels.
  bool is_converted = false;
  /// What had to be passed over, or nothing.
  std::string warning;
};

/// Reads a PNG, JPEG, TIFF or WebP, known by its content, into upright sRGB. With `bits` of 16, a file that
/// has them keeps them. Errors call the file `name`.
DecodedPicture decode_picture(ByteView file, const std::string& name, int bits = 8);

}  // namespace whorl
