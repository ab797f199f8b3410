#include "codec/read/metadata.hpp"

#include <charconv>
#include <cmath>
#include <map>
#include <utility>

#include "base/text.hpp"

namespace whorl {
namespace {

using Chunks = std::map<std::string_view, ByteView>;

Chunks chunks_before_pixels(ByteView file) {
  Chunks chunks;
  for (std::size_t at = 8; at + 12 <= file.size();) {
    const std::size_t size = big_endian(file, at);
    const std::string_view type = text_of(file.subspan(at + 4, 4));
    if (type == "IDAT" || size > file.size() - at - 12) break;
    chunks.emplace(type, file.subspan(at + 8, size));
    at += size + 12;
  }
  return chunks;
}

void take_gamma(RawPicture& raw, const Chunks& chunks) {
  Chromaticities given = srgb_chromaticities;
  bool has_usual_primaries = true;
  for (std::size_t at = 0; at < given.size() && chunks.contains("cHRM"); ++at) {
    given[at] = big_endian(chunks.at("cHRM"), 4 * at) / 1e5;
    has_usual_primaries &=
        raw.model == ColourModel::grey || std::abs(given[at] - srgb_chromaticities[at]) < 0.002;
  }
  std::optional<double> gamma;
  if (chunks.contains("gAMA")) gamma = 1e5 / std::max(big_endian(chunks.at("gAMA"), 0), 1U);
  // That is how most programs spell sRGB.
  if (has_usual_primaries && std::abs(gamma.value_or(2.2) - 2.2) < 0.03) return;
  raw.hints.profile = gamma_profile(raw.model, given, gamma);
  if (raw.hints.profile.empty())
    raw.doubts.emplace_back("has a gAMA or cHRM that makes no sense, and is taken as sRGB");
}

/// After lines with its name and its length.
Bytes raw_profile(std::string_view text) {
  const std::size_t length = text.find_first_of("0123456789", text.find('\n', 1));
  Bytes bytes;
  for (std::size_t at = text.find('\n', length); at < text.size() - 1 && !text.empty(); ++at) {
    std::uint8_t byte = 0;
    if (std::from_chars(&text[at], &text[at] + 2, byte, 16).ptr != &text[at] + 2) continue;
    bytes.push_back(byte);
    ++at;
  }
  return bytes;
}

}  // namespace

void take_png_chunks(RawPicture& raw, ByteView file) {
  const Chunks chunks = chunks_before_pixels(file);
  if (chunks.contains("pHYs"))
    raw.hint_resolution(big_endian(chunks.at("pHYs"), 0), big_endian(chunks.at("pHYs"), 4));
  // In the order of precedence that the PNG specification gives.
  if (chunks.contains("cICP") && chunks.at("cICP").size() == 4) {
    const ByteView codes = chunks.at("cICP");
    raw.hint_colours({codes[0], codes[1], codes[3] != 0});
    if (!raw.hints.profile.empty()) {
      raw.profile.clear();
      return;
    }
  }
  if (!raw.profile.empty()) return;
  if (chunks.contains("iCCP")) raw.doubts.emplace_back(unfit_profile);
  if (!chunks.contains("sRGB")) take_gamma(raw, chunks);
}

void take_png_text(RawPicture& raw, std::string_view key, std::string_view text) {
  const std::string kind = replaced(lower_case(key), "raw profile type ", "raw ");
  if (kind == "xml:com.adobe.xmp") take_xmp(raw, text);
  if (kind == "raw xmp") take_xmp(raw, text_of(raw_profile(text)));
  if (kind == "raw icc" || kind == "raw icm") raw.hints.profile = raw_profile(text);
  if (kind != "raw exif" && kind != "raw app1") return;
  const Bytes block = raw_profile(text);
  ExifFacts facts = read_exif(block);
  if (facts.orientation > 0) raw.hints.orientation = std::exchange(facts.orientation, 0);
  take_exif(raw, facts);
  take_xmp(raw, text_of(block));
}

}  // namespace whorl
