#pragma once

#include <string>

#include "base/bytes.hpp"

namespace whorl {

/// A text file as UTF-8 with no byte-order mark, whether it was saved as UTF-8, UTF-16 or Windows-1252.
std::string as_utf8(ByteView file);

}  // namespace whorl
