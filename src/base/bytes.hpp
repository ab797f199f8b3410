#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace whorl {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

template <typename T>
ByteView bytes_of(const std::vector<T>& values) {
  return {reinterpret_cast<const std::uint8_t*>(values.data()), values.size() * sizeof(T)};
}

inline ByteView bytes_of(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::string_view text_of(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// The CRC-32 of zlib and PNG. `before` is that of what precedes the bytes.
std::uint32_t crc32_of(ByteView bytes, std::uint32_t before = 0);

/// Sixteen hex digits (CRC-64/XZ) that tell contents apart. It guards against accidents, not forgery.
std::string digest_of(ByteView bytes);

/// A kernel, a built-in picture or a file of a web page that the build put into the program, by its path in
/// the source tree.
ByteView embedded_file(std::string_view path);

}  // namespace whorl
