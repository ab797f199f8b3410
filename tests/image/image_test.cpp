#include <zlib.h>

#include <bit>
#include <random>

#include "image/deflate.hpp"
#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

/// Noise with some stretches repeated, or none if `repeats` is zero.
Bytes test_bytes(std::size_t size, unsigned repeats) {
  std::mt19937 random(size);
  Bytes bytes;
  while (bytes.size() < size) {
    const bool copy = bytes.size() > 300 && random() % 100 < repeats;
    const std::size_t distance = copy ? 1 + random() % std::min<std::size_t>(bytes.size(), 40000) : 0;
    for (std::size_t run = 1 + random() % 700; run > 0 && bytes.size() < size; --run) {
      bytes.push_back(copy ? bytes[bytes.size() - distance] : static_cast<std::uint8_t>(random()));
    }
  }
  return bytes;
}

TEST(Deflater, ZlibReadsItsStreamsAndTheyDependOnTheInputAlone) {
  for (const Compression compression : {Compression::fast, Compression::small}) {
    Deflater used(compression);
    for (const std::size_t size : {1, 2, 47, 258, 4099, 65536, 786432}) {
      for (const unsigned repeats : {0, 50, 99}) {
        const Bytes plain = test_bytes(size, repeats);
        const ByteView view = used.encode(plain);
        const Bytes stream(view.begin(), view.end());
        Bytes back(size);
        uLongf length = size;
        ASSERT_EQ(uncompress(back.data(), &length, stream.data(), stream.size()), Z_OK);
        EXPECT_TRUE(back == plain);
        EXPECT_TRUE(text_of(Deflater(compression).encode(plain)) == text_of(stream));
        EXPECT_TRUE(inflate_exactly(stream, back));
        back.push_back(0);
        EXPECT_FALSE(inflate_exactly(stream, back));
      }
    }
  }
}

TEST(Background, TakesNamesAndHex) {
  EXPECT_EQ(format_background(parse_background("#F0a")), "#ff00aa");
  EXPECT_EQ(format_background(parse_background(" Navy ")), "#000080");
  EXPECT_EQ(format_background(parse_background("1a2b3c")), "#1a2b3c");
  EXPECT_EQ(format_background(parse_background("NONE")), "none");
  EXPECT_THAT(error_of([] { parse_background("#12345"); }), HasSubstr("unknown background '#12345'"));
}

TEST(Pieces, CutARegionAlongTheGrid) {
  const Pieces pieces({5, 30, 20, 4}, {16, 32});
  ASSERT_EQ(pieces.count(), 4);
  EXPECT_EQ(pieces[0], (Region{5, 30, 11, 2}));
  EXPECT_EQ(pieces[3], (Region{16, 32, 9, 2}));
  EXPECT_EQ(pieces.index_at(15, 33), 2);
}

/// Noise of some strength, in which runs of about `run` bytes come again from any distance.
Bytes noise_with_repeats(std::size_t size, unsigned values, unsigned run) {
  std::mt19937 random(run);
  Bytes bytes;
  while (bytes.size() < size) {
    const std::size_t distance = 1 + random() % 33000;
    const bool repeats = distance <= bytes.size() && random() % 2 == 0;
    for (std::size_t count = random() % (2 * run); count > 0; --count)
      bytes.push_back(repeats ? bytes[bytes.size() - distance] : random() % values);
  }
  bytes.resize(size);
  return bytes;
}

TEST(LongMatchDeflater, ZlibReadsItsPieces) {
  LongMatchDeflater deflater;
  for (const std::size_t size : {1, 7, 8, 9, 259, 260, 261, 517, 40000, 400000}) {
    for (const auto& [values, run] :
         {std::pair(1U, 9U), std::pair(7U, 20U), std::pair(256U, 260U), std::pair(256U, 600U),
          std::pair(256U, 100000U), std::pair(40U, 40000U)}) {
      const Bytes plain = noise_with_repeats(size, values, run);
      Bytes stream(zlib_header.begin(), zlib_header.end());
      stream.resize(2 * size + 1026);
      stream.resize(deflater.write_piece(plain, &stream[2]) - stream.data());
      for (const std::uint8_t byte : zlib_ending(adler32_of(plain))) stream.push_back(byte);
      Bytes back(size);
      uLongf length = size;
      ASSERT_EQ(uncompress(back.data(), &length, stream.data(), stream.size()), Z_OK) << size << " " << run;
      EXPECT_TRUE(back == plain) << size << " " << run;
    }
  }
}

TEST(LongMatchDeflater, WritesRunsOfItsLongestCodes) {
  // Each of 14 values is half as frequent as the one before, and a few bursts have values that are seen
  // nowhere else.
  Bytes plain(3'000'000);
  std::mt19937 random(1);
  for (std::uint8_t& byte : plain) byte = 16 * std::countr_zero(random() | 1U << 13) % 256 + random() % 4;
  for (std::size_t burst = 1; burst < 40; ++burst)
    std::fill_n(&plain[burst * 29 * 2003 + 1], 9, 8 + burst % 8);
  Bytes stream(zlib_header.begin(), zlib_header.end());
  stream.resize(2 * plain.size() + 1026);
  stream.resize(LongMatchDeflater().write_piece(plain, &stream[2]) - stream.data());
  for (const std::uint8_t byte : zlib_ending(adler32_of(plain))) stream.push_back(byte);
  EXPECT_TRUE(inflate_up_to(stream, 2 * plain.size()) == plain);
}

TEST(LongMatchDeflater, CodesLiteralsOnlyWhereThatGains) {
  for (const unsigned values : {256, 128}) {
    const Bytes plain = noise_with_repeats(400000, values, 5000);
    Bytes stream(2 * plain.size() + 1024);
    LongMatchDeflater().write_piece(plain, stream.data());
    EXPECT_EQ(stream[0] >> 1 & 3, values == 256 ? 0 : 2) << "the first block's type";
  }
}

TEST(LongMatchDeflater, FindsRepeatsInNoise) {
  const Bytes plain = noise_with_repeats(800000, 256, 1000);
  Bytes stream(2 * plain.size() + 1024);
  EXPECT_LT(LongMatchDeflater().write_piece(plain, stream.data()) - stream.data(), 460000);
}

}  // namespace
}  // namespace whorl
