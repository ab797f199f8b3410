#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "base/bytes.hpp"
#include "image/long_match_deflater.hpp"

struct isal_zstream;

namespace whorl {

enum class Compression { fast, small, none };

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

  ByteView framed(ByteView plain, Framing framing);
  ByteView quickly(ByteView plain, Framing framing);
  std::size_t written_by_long_matches(ByteView sample);
  bool suits_long_matches(ByteView plain);
  ByteView with_isal(ByteView plain, Framing framing);
  ByteView with_zlib(ByteView plain, Framing framing);

  Compression compression_;
  std::unique_ptr<isal_zstream> stream_;
  Bytes workspace_;
  LongMatchDeflater long_matches_;
  Bytes output_;
  Bytes spare_;
};

// What makes a zlib stream of joined pieces. The ending is an empty last block, and the checksum.
constexpr std::array<std::uint8_t, 2> zlib_header = {0x78, 0x01};
std::array<std::uint8_t, 6> zlib_ending(std::uint32_t adler);

/// Whether `stream` is a zlib stream that fills `plain` exactly. Its own checksum is not read, because stores
/// have a CRC of each stream.
bool inflate_exactly(ByteView stream, std::span<std::uint8_t> plain);

/// The first `most` bytes of what a zlib or gzip stream holds, or of as much as decodes.
Bytes inflate_up_to(ByteView stream, std::size_t most);

std::uint32_t adler32_of(ByteView bytes);

/// The Adler-32 of two texts, one after the other.
std::uint32_t joined_adler32(std::uint32_t first, std::uint32_t second, std::size_t second_size);

}  // namespace whorl
