#pragma once

#include <string>

#include "base/bytes.hpp"
#include "codec/read/drawing_rules.hpp"

namespace whorl {

struct MendedPdf {
  std::string file;
  /// That of the press for which its inks are meant, or empty.
  Bytes press_profile{};
};

/// Rewrites the first page so that Poppler draws it as it would print: cut to its trim box, in the colours of
/// its output intent, without the layers and the comments that do not print, and with its blends and mattes.
/// A file that cannot be read stays as it is, for Poppler to say why.
MendedPdf mended_pdf(ByteView file, const DrawingRules& rules);

}  // namespace whorl
