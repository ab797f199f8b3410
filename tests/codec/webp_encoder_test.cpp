#include "codec/webp/webp_encoder.hpp"

#include <webp/decode.h>
#include <webp/encode.h>

#include <random>

#include "tests/support/images.hpp"
#include "tests/support/workspace.hpp"

namespace whorl {
namespace {

struct CodedWebp {
  double bytes = 0;
  double decibels = 0;
};

/// As libwebp decodes it.
CodedWebp judged(ByteView file, const Picture& original) {
  int width = 0;
  int height = 0;
  EXPECT_NE(WebPGetInfo(file.data(), file.size(), &width, &height), 0);
  EXPECT_EQ(std::pair(width, height), std::pair(original.width, original.height));
  Picture seen = Picture::blank(original.width, original.height, false);
  EXPECT_NE(WebPDecodeRGBAInto(file.data(), file.size(), seen.rgba.data(), seen.rgba.size(), 4 * seen.width),
            nullptr);
  return {static_cast<double>(file.size()), std::min(psnr(seen, original), 50.0)};
}

CodedWebp coded_by(WebpEncoder& encoder, const Picture& picture) {
  Bytes rgb;
  for (std::size_t at = 0; at < picture.rgba.size(); ++at) {
    if (at % 4 != 3) rgb.push_back(picture.rgba[at]);
  }
  Bytes file;
  encoder.encode({rgb.data(), std::size_t{3} * picture.width}, {picture.width, picture.height}, file);
  return judged(file, picture);
}

CodedWebp coded_by_libwebp(const Picture& picture, int quality) {
  std::uint8_t* file = nullptr;
  const std::size_t size = WebPEncodeRGBA(picture.rgba.data(), picture.width, picture.height,
                                          4 * picture.width, static_cast<float>(quality), &file);
  const std::unique_ptr<std::uint8_t, decltype(&WebPFree)> owner(file, WebPFree);
  return judged({file, size}, picture);
}

Picture rings(int width, int height) {
  return make_picture(width, height, [&](double u, double v) {
    return std::fmod(std::hypot(u * width, v * height), 23) < 3 ? Colour{20, 20, 90, 255}
                                                                : Colour{250, 240, 220, 255};
  });
}

TEST(WebpEncoding, ComesCloseToLibwebpsDefaults) {
  for (const Picture& picture : {photo_like(200), rings(200, 200)}) {
    for (const int quality : {1, 50, 75, 92, 100}) {
      SCOPED_TRACE(quality);
      WebpEncoder encoder(3, quality);
      const CodedWebp own = coded_by(encoder, picture);
      const CodedWebp peer = coded_by_libwebp(picture, quality);
      EXPECT_GT(own.decibels, peer.decibels - 1);
      EXPECT_LT(own.bytes, 1.5 * peer.bytes);
    }
  }
}

TEST(WebpEncoding, OneEncoderTakesEverySizeInTurn) {
  WebpEncoder encoder(3, 92);
  for (const auto& [width, height] :
       {std::pair{514, 514}, {1, 1}, {2, 513}, {513, 1}, {15, 17}, {16, 16}, {33, 31}, {2047, 3}}) {
    SCOPED_TRACE(fmt::format("{} x {}", width, height));
    const Picture picture = rings(width, height);
    EXPECT_GT(coded_by(encoder, picture).decibels, coded_by_libwebp(picture, 92).decibels - 1);
  }
}

TEST(WebpEncoding, TheLargestCoefficientsAndNoneAtAllDecode) {
  std::mt19937 random(1);
  const auto grey = [](bool is_white) {
    return is_white ? Colour{255, 255, 255, 255} : Colour{0, 0, 0, 255};
  };
  WebpEncoder encoder(3, 100);
  for (const Picture& picture :
       {make_picture(96, 96, [&](double, double) { return grey(random() % 2 == 0); }),
        make_picture(96, 96,
                     [&](double u, double v) {
                       return grey((static_cast<int>(6 * u) + static_cast<int>(6 * v)) % 2 == 0);
                     }),
        make_picture(96, 96, [&](double, double) { return grey(true); }),
        make_picture(96, 96, [&](double, double) { return grey(false); })})
    EXPECT_GT(coded_by(encoder, picture).decibels, 45);
}

TEST(WebpEncoding, KeepsAlphaExactly) {
  const Picture picture = waves(0, 255);
  Bytes file;
  WebpEncoder(4, 92).encode({picture.rgba.data(), std::size_t{4} * picture.width},
                            {picture.width, picture.height}, file);
  EXPECT_GT(judged(file, picture).decibels, 35);
  Bytes seen(picture.rgba.size());
  WebPDecodeRGBAInto(file.data(), file.size(), seen.data(), seen.size(), 4 * picture.width);
  for (std::size_t at = 3; at < seen.size(); at += 4) ASSERT_EQ(seen[at], picture.rgba[at]);
}

}  // namespace
}  // namespace whorl
