#pragma once

#include <string>

#include "base/bytes.hpp"

namespace whorl {

/// The CRC-32 of zlib and PNG.
std::uint32_t crc32_of(ByteView bytes);

/// Sixteen hex digits (CRC-64/XZ) that tell contents apart. It guards against accidents, not forgery.
std::string digest_of(ByteView bytes);

}  // namespace whorl
