#include "codec/webp/webp_encoder.hpp"

#include <webp/encode.h>

#include <algorithm>
#include <cmath>

#include "base/check.hpp"
#include "base/error.hpp"
#include "base/profile.hpp"
#include "codec/webp/vp8_tables.hpp"

namespace whorl {
namespace {

void encode_with_alpha(PixelView pixels, PixelSize size, int quality, Bytes& file) {
  WebPConfig settings{};
  WebPPicture picture{};
  WebPMemoryWriter written{};
  if (WebPConfigPreset(&settings, WEBP_PRESET_DEFAULT, static_cast<float>(quality)) == 0 ||
      WebPPictureInit(&picture) == 0)
    fail(Fault::data, "libwebp is not the version that Whorl was built with; use --dzi-format png");
  // The usual settings take over three times as long, for files that are 4% smaller.
  settings.method = 0;
  settings.segments = 1;
  settings.sns_strength = 0;
  picture.width = static_cast<int>(size.width);
  picture.height = static_cast<int>(size.height);
  picture.writer = WebPMemoryWrite;
  picture.custom_ptr = &written;
  const bool is_done = WebPPictureImportRGBA(&picture, pixels.data, static_cast<int>(pixels.stride)) != 0 &&
                       WebPEncode(&settings, &picture) != 0;
  WebPPictureFree(&picture);
  const std::unique_ptr<std::uint8_t, decltype(&WebPFree)> owner(written.mem, WebPFree);
  if (!is_done) throw std::bad_alloc();
  file.assign(written.mem, written.mem + written.size);
}

/// Files then grow about evenly with the quality.
int quantiser_for(int quality) {
  return static_cast<int>(127 * (1 - std::cbrt(quality < 75 ? quality / 150.0 : quality / 50.0 - 1)));
}

/// RFC 6386, §19.2.
std::vector<vp8::Decision> frame_header(int quantiser, const vp8::Odds& odds) {
  std::vector<vp8::Decision> header;
  const auto put = [&](int value, int bits) {
    while (bits-- > 0) header.push_back(vp8::decided((value >> bits & 1) != 0));
  };
  // The usual colours, clamping and loop filter, and no segments.
  put(0, 4);
  const int smoothing = vp8::ac_steps[quantiser] * 2 / 7;
  put(smoothing < 3 ? 0 : std::min(smoothing, 63), 6);
  // The usual sharpness, one filter for all, and one partition.
  put(0, 6);
  put(quantiser, 7);
  // That quantiser serves all coefficients, and no later frame wants these odds.
  put(0, 6);
  for (int node = 0; node < vp8::tree_nodes; ++node) {
    header.push_back(vp8::decided(odds[node] != 0, vp8::odds_of_keeping[node]));
    if (odds[node] != 0) put(odds[node], 8);
  }
  // No macroblock is skipped.
  put(0, 1);
  return header;
}

/// RFC 6386, §11.2.
void add_predictions(const vp8::Macroblock& macroblock, std::vector<vp8::Decision>& decisions) {
  const auto luma = static_cast<int>(macroblock.luma);
  decisions.insert(decisions.end(), {vp8::decided(true, 145), vp8::decided(luma >= 2, 156),
                                     vp8::decided(luma % 2 == 1, luma >= 2 ? 128 : 163)});
  constexpr std::array chroma_odds = {142, 114, 183};
  const auto chroma = static_cast<int>(macroblock.chroma);
  for (int way = 0; way <= std::min(chroma, 2); ++way)
    decisions.push_back(vp8::decided(chroma > way, chroma_odds[way]));
}

}  // namespace

void WebpEncoder::encode(PixelView pixels, PixelSize size, Bytes& file) {
  const StageTimer timer(Stage::deflate);
  if (channels_ == 4) return encode_with_alpha(pixels, size, quality_, file);
  WHORL_CHECK(std::max(size.width, size.height), <, 2048);
  const int quantiser = quantiser_for(quality_);
  planes_.load(pixels, size);
  tokens_.start(planes_.macroblocks().width);
  std::vector<vp8::Decision> predictions;
  vp8::Macroblock macroblock;
  for (std::int64_t row = 0; row < planes_.macroblocks().height; ++row) {
    for (std::int64_t column = 0; column < planes_.macroblocks().width; ++column) {
      planes_.quantise(column, row, quantiser, macroblock);
      add_predictions(macroblock, predictions);
      tokens_.add(macroblock, column);
    }
  }
  const vp8::Odds odds = tokens_.odds();
  std::vector<vp8::Decision> first = frame_header(quantiser, odds);
  first.insert(first.end(), predictions.begin(), predictions.end());

  constexpr std::string_view opening = "RIFF....WEBPVP8 .......\x9d\x01\x2a....";
  file.assign(opening.begin(), opening.end());
  const auto fill_in = [&](std::size_t at, int bytes, std::size_t value) {
    for (; bytes-- > 0; value >>= 8) file[at++] = value & 255;
  };
  vp8::append_code(first, odds, file);
  constexpr std::size_t shown_key_frame = 0x10;
  fill_in(20, 3, (file.size() - opening.size()) << 5 | shown_key_frame);
  fill_in(26, 4, size.width | size.height << 16);
  vp8::append_code(tokens_.decisions(), odds, file);
  fill_in(4, 4, file.size() - 8);
  fill_in(16, 4, file.size() - 20);
}

}  // namespace whorl
