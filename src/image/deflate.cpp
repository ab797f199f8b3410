#include "image/deflate.hpp"

#include <isa-l/igzip_lib.h>
#include <zlib.h>

#include <libdeflate.h>
#include <algorithm>
#include "base/error.hpp"
#include "base/profile.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

/// One of so many parts, from the middle.
ByteView sample_of(ByteView plain, std::size_t parts, std::size_t least) {
  return plain.subspan(plain.size() / 2, std::min(std::max(plain.size() / parts, least), plain.size() / 2));
}

}  // namespace

std::string_view name_of(Compression compression) {
  return compression == Compression::fast ? "fast" : compression == Compression::small ? "small" : "none";
}

Deflater::Deflater(Compression compression)
    : compression_(compression),
      stream_(std::make_unique<isal_zstream>()),
      workspace_(ISAL_DEF_LVL1_EXTRA_LARGE) {}

Deflater::~Deflater() = default;

ByteView Deflater::encode(ByteView plain) {
  if (compression_ == Compression::none) return plain;
  return framed(plain, Framing::zlib);
}

ByteView Deflater::piece(ByteView plain) {
  return framed(plain, Framing::piece);
}

ByteView Deflater::framed(ByteView plain, Framing framing) {
  tally(Tally::deflated_on_host, plain.size());
  if (compression_ == Compression::none) return with_zlib(plain, framing);
  const ByteView quick = quickly(plain, framing);
  if (compression_ == Compression::fast) return quick;
  // The quick way can win where a pattern repeats, so it is kept aside.
  std::swap(output_, spare_);
  // Zlib takes thirty times as long, so it must first win on a sample.
  if (const ByteView sample = sample_of(plain, 16, std::size_t{1} << 17);
      sample.size() <= plain.size() / 4 &&
      written_by_long_matches(sample) <= with_zlib(sample, Framing::piece).size())
    return quick;
  const ByteView thorough = with_zlib(plain, framing);
  return thorough.size() <= quick.size() ? thorough : quick;
}

std::size_t Deflater::written_by_long_matches(ByteView sample) {
  output_.resize(std::max(output_.size(), 2 * sample.size() + 1024));
  return long_matches_.write_piece(sample, output_.data()) - output_.data();
}

bool Deflater::suits_long_matches(ByteView plain) {
  if (plain.size() < 1 << 17) return false;
  // Where it can be, it is longer than deflate's window, so that distant repeats count.
  const ByteView sample = sample_of(plain, 64, plain.size() < 1 << 19 ? plain.size() / 32 : 40000);
  const std::size_t general = with_isal(sample, Framing::piece).size();
  return written_by_long_matches(sample) < general + general / 16;
}

ByteView Deflater::quickly(ByteView plain, Framing framing) {
  const StageTimer timer(Stage::deflate);
  output_.resize(std::max(output_.size(), 2 * plain.size() + 1024));
  if (!suits_long_matches(plain)) return with_isal(plain, framing);
  std::uint8_t* end = output_.data();
  if (framing == Framing::zlib) end = std::copy(zlib_header.begin(), zlib_header.end(), end);
  end = long_matches_.write_piece(plain, end);
  if (framing == Framing::zlib) end = std::ranges::copy(zlib_ending(adler32_of(plain)), end).out;
  const auto size = static_cast<std::size_t>(end - output_.data());
  return size <= deflate_bound(plain.size()) ? ByteView(output_.data(), size) : with_isal(plain, framing);
}

ByteView Deflater::with_isal(ByteView plain, Framing framing) {
  output_.resize(std::max(output_.size(), deflate_bound(plain.size())));
  isal_zstream& stream = *stream_;
  isal_deflate_init(&stream);
  stream.level = 1;
  stream.level_buf = workspace_.data();
  stream.level_buf_size = workspace_.size();
  stream.gzip_flag = framing == Framing::zlib ? IGZIP_ZLIB : IGZIP_DEFLATE;
  stream.next_in = const_cast<std::uint8_t*>(plain.data());
  stream.next_out = output_.data();
  stream.avail_out = output_.size();
  const auto feed = [&](std::size_t size, int flush, bool ends) {
    stream.avail_in = size;
    stream.flush = flush;
    stream.end_of_stream = ends ? 1 : 0;
    if (const int status = isal_deflate(&stream); status != COMP_OK || stream.avail_out == 0) {
      fail(Fault::data, "ISA-L cannot compress (error {}); try --compression none", status);
    }
  };
  // When ISA-L 2.30's fast loop starts a stream, it hashes the stream's address, and runs differ. So a few
  // bytes, too few for that loop, go first.
  const std::size_t head = plain.size() > 16 ? 16 : 0;
  if (head != 0) feed(head, SYNC_FLUSH, false);
  feed(plain.size() - head, framing == Framing::zlib ? NO_FLUSH : SYNC_FLUSH, framing == Framing::zlib);
  return {output_.data(), stream.total_out};
}

ByteView Deflater::with_zlib(ByteView plain, Framing framing) {
  const StageTimer timer(Stage::deflate);
  output_.resize(std::max(output_.size(), deflate_bound(plain.size())));
  z_stream stream{};
  if (deflateInit2(&stream, compression_ == Compression::none ? 0 : 6, Z_DEFLATED,
                   framing == Framing::zlib ? MAX_WBITS : -MAX_WBITS, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  stream.next_in = const_cast<std::uint8_t*>(plain.data());
  stream.avail_in = plain.size();
  stream.next_out = output_.data();
  stream.avail_out = output_.size();
  const int status = deflate(&stream, framing == Framing::zlib ? Z_FINISH : Z_SYNC_FLUSH);
  deflateEnd(&stream);
  if (status < 0 || stream.avail_out == 0) {
    fail(Fault::data, "zlib cannot compress (error {}); try --compression fast", status);
  }
  return {output_.data(), stream.total_out};
}

std::array<std::uint8_t, 6> zlib_ending(std::uint32_t adler) {
  const auto byte = [&](int shift) { return static_cast<std::uint8_t>(adler >> shift); };
  return {0x03, 0x00, byte(24), byte(16), byte(8), byte(0)};
}

bool inflate_exactly(ByteView stream, std::span<std::uint8_t> plain) {
  const StageTimer timer(Stage::inflate);
  // libdeflate copies long matches, of which patterns are made, faster than ISA-L.
  thread_local const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)>
      inflater(libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  if (stream.size() < zlib_header.size()) return false;
  const ByteView blocks = stream.subspan(zlib_header.size());
  return libdeflate_deflate_decompress(inflater.get(), blocks.data(), blocks.size(), plain.data(),
                                       plain.size(), nullptr) == LIBDEFLATE_SUCCESS;
}

Bytes inflate_up_to(ByteView stream, std::size_t most) {
  constexpr int either_header = 32;
  z_stream state{};
  if (inflateInit2(&state, either_header + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> owner(&state, inflateEnd);
  state.next_in = const_cast<Bytef*>(stream.data());
  state.avail_in = stream.size();
  Bytes plain;
  int result = Z_OK;
  while (result == Z_OK && plain.size() < most) {
    plain.resize(std::min(2 * plain.size() + 4096, most));
    state.next_out = &plain[state.total_out];
    state.avail_out = plain.size() - state.total_out;
    result = inflate(&state, Z_NO_FLUSH);
    plain.resize(state.total_out);
  }
  return plain;
}

std::uint32_t adler32_of(ByteView bytes) {
  return isal_adler32(1, bytes.data(), bytes.size());
}

std::uint32_t joined_adler32(std::uint32_t first, std::uint32_t second, std::size_t second_size) {
  return adler32_combine(first, second, static_cast<z_off_t>(second_size));
}

}  // namespace whorl
