#pragma once

#include <memory>
#include <string_view>

#include "base/bytes.hpp"

struct isal_zstream;

namespace whorl {

enum class Compression { fast, small, none };

Compression parse_compression(std::string_view text);
std::string_view name_of(Compression compression);

/// No stream that a Deflater makes of `size` bytes is longer.
constexpr std::size_t deflate_bound(std::size_t size) {
  return size + size / 8 + 1024;
}

/// One thread's compressor. Its output depends on the input alone, never on earlier calls.
class Deflater {
 public:
  explicit Deflater(Compression compression);
  Deflater(const Deflater&) = delete;
  Deflater& operator=(const Deflater&) = delete;
  ~Deflater();

  /// A whole zlib stream, or the plain bytes for Compression::none. Valid until the next call.
  ByteView encode(ByteView plain);

  /// Deflate blocks that end on a byte and not the stream, so that pieces can be joined.
  ByteView piece(ByteView plain);

 private:
  enum class Framing { zlib, piece };

  ByteView with_isal(ByteView plain, Framing framing);
  ByteView with_zlib(ByteView plain, Framing framing);

  Compression compression_;
  std::unique_ptr<isal_zstream> stream_;
  Bytes workspace_;
  Bytes output_;
};

/// Whether `stream` is a zlib stream that fills `plain` exactly.
bool inflate_exactly(ByteView stream, std::span<std::uint8_t> plain);

std::uint32_t adler32_of(ByteView bytes);

/// The Adler-32 of two texts, one after the other.
std::uint32_t joined_adler32(std::uint32_t first, std::uint32_t second, std::size_t second_size);

}  // namespace whorl
