#pragma once

#include "base/bytes.hpp"

namespace whorl {

/// A HEIC without what the libheif of Debian 12 refuses or gets wrong.
struct PlainHeif {
  Bytes file;
  /// As in EXIF: the mirroring that the file no longer asks for.
  int orientation = 0;
  bool is_grey = false;
};

/// A file that makes no sense comes back as it is.
PlainHeif plain_heif(ByteView file);

}  // namespace whorl
