#pragma once

#include <optional>

#include "base/context.hpp"
#include "base/files.hpp"

// ZIP archives, through libzip.

namespace whorl {

/// Packs all that a folder holds, without compression. The archive must lie outside it.
void write_zip(const Context& context, const Path& folder, const Path& archive);

/// One file out of the archive `name`, if it is there. One of more than `most` bytes is refused.
std::optional<Bytes> read_from_zip(ByteView archive, const std::string& name, const char* member,
                                   std::size_t most);

}  // namespace whorl
