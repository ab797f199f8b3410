#pragma once

#include "codec/read/raw_picture.hpp"

namespace whorl {

struct PictureFormat {
  /// The usual one.
  std::string_view extension;
  RawPicture (*decode)(ByteView, const std::string&, const ReadingRules&) = nullptr;
  /// Whether a node may lack its library. A store then keeps the picture as a TIFF.
  bool is_optional = false;
};

/// By the start of a file, of which this many bytes are enough.
std::optional<PictureFormat> find_picture_format(ByteView file);
constexpr std::size_t telling_bytes = 1 << 16;

/// Also one of Illustrator's.
bool is_pdf(ByteView file);

/// Refuses a file of no known format.
PictureFormat picture_format_of(ByteView file, const std::string& name);

}  // namespace whorl
