#pragma once

#include <string_view>

#include "base/bytes.hpp"

namespace whorl {

/// A file of kernels/ or assets/ that the build put into the program, by its path in the source tree.
ByteView embedded_file(std::string_view path);

}  // namespace whorl
