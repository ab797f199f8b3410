#include "codec/read/raw_picture.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "base/error.hpp"

namespace whorl {
namespace {

template <typename Sample>
void divide_by_alpha(RawPicture& raw) {
  constexpr std::uint32_t full = std::numeric_limits<Sample>::max();
  const int colours = colour_channels(raw.model);
  auto* pixel = reinterpret_cast<Sample*>(raw.samples.data());
  for (std::int64_t left = std::int64_t{raw.width} * raw.height; left > 0; --left, pixel += colours + 1) {
    const std::uint32_t alpha = pixel[colours];
    for (int channel = 0; channel < colours && alpha < full; ++channel)
      pixel[channel] = std::min((pixel[channel] * full + alpha / 2) / std::max(alpha, 1U), full);
  }
}

/// Its plateaus lie at both ends of that range, and only a lossy edge rings past them.
template <typename Sample>
bool widen_alpha(RawPicture& raw) {
  constexpr int unit = std::numeric_limits<Sample>::max() / 255;
  const std::span samples(reinterpret_cast<Sample*>(raw.samples.data()), raw.samples.size() / sizeof(Sample));
  std::array<std::size_t, 256> counts{};
  for (std::size_t at = raw.channels() - 1; at < samples.size(); at += raw.channels())
    ++counts[(samples[at] + unit / 2) / unit];
  const auto share = [&](int from, int to) {
    return static_cast<double>(std::accumulate(&counts[from], &counts[to] + 1, std::size_t{0})) / raw.width /
           raw.height;
  };
  if (std::min(share(15, 16), share(234, 235)) < 0.02 || share(0, 7) + share(244, 255) > 0.001) return false;
  for (std::size_t at = raw.channels() - 1; at < samples.size(); at += raw.channels())
    samples[at] = ((std::clamp<int>(samples[at], 16 * unit, 234 * unit) - 16 * unit) * 255 + 109) / 218;
  return true;
}

}  // namespace

void require_picture_size(std::int64_t width, std::int64_t height, const std::string& name) {
  if (width > max_picture_side || height > max_picture_side) {
    fail(Fault::data, "'{}' is {}x{} pixels, and a picture's side may be at most {}; scale it down", name,
         width, height, max_picture_side);
  }
  if (width < 1 || height < 1) fail(Fault::data, "'{}' has no pixels; save it again", name);
}

void RawPicture::allocate(std::int64_t claimed_width, std::int64_t claimed_height, const std::string& name) {
  require_picture_size(claimed_width, claimed_height, name);
  width = static_cast<int>(claimed_width);
  height = static_cast<int>(claimed_height);
  samples.resize(stride() * height);
}

void RawPicture::hint_resolution(double across, double down) {
  // Less is rounding, and more is a field that nobody filled in.
  const double ratio = std::max(across, down) / std::min(across, down);
  if (across > 0 && ratio > 1.01 && ratio <= 8) hints.pixel_aspect = down / across;
}

void RawPicture::hint_colours(const CodePoints& codes) {
  hints.profile = code_point_profile(model, codes);
  if (hints.profile.empty()) {
    doubts.push_back(fmt::format(
        "declares colours that Whorl does not know (primaries {}, transfer {}), and those are passed over",
        codes.primaries, codes.transfer));
  } else if (codes.is_high_range()) {
    doubts.emplace_back(rolled_off_light);
  }
}

bool RawPicture::takes_as_alpha(ExtraChannel rule) {
  if (rule == ExtraChannel::unsaid) {
    doubts.emplace_back(
        "has an extra channel, which may be alpha or a saved selection, and it is ignored; choose with "
        "--extra-channel alpha or ignore");
  }
  return rule == ExtraChannel::alpha;
}

void RawPicture::undo_premultiplication() {
  if (has_alpha) (bits == 16 ? divide_by_alpha<std::uint16_t> : divide_by_alpha<std::uint8_t>)(*this);
}

void RawPicture::widen_limited_alpha() {
  if (has_alpha && (bits == 16 ? widen_alpha<std::uint16_t> : widen_alpha<std::uint8_t>)(*this))
    doubts.emplace_back(
        "has alpha from 16 to 235, which is taken as clear to solid; export it as PNG if it is meant so");
}

std::uint32_t big_endian(ByteView bytes, std::size_t at, int size) {
  std::uint32_t value = 0;
  for (; size > 0; --size, ++at) value = value << 8 | (at < bytes.size() ? bytes[at] : 0);
  return value;
}

std::uint32_t little_endian(ByteView bytes, std::size_t at, int size) {
  return __builtin_bswap32(big_endian(bytes, at, size)) >> (32 - 8 * size);
}

std::vector<int> first_tiff_tags(ByteView file) {
  const auto number = text_of(file).starts_with("II") ? little_endian : big_endian;
  if (number(file, 2, 2) != 42) return {};
  const std::size_t start = number(file, 4, 4);
  std::vector<int> tags(number(file, start, 2));
  for (std::size_t at = 0; at < tags.size(); ++at)
    tags[at] = static_cast<int>(number(file, start + 2 + 12 * at, 2));
  if (number(file, start + 2 + 12 * tags.size(), 4) == 0) tags.push_back(0);
  return tags;
}

void fail_as_raw(const std::string& name) {
  fail(Fault::data,
       "'{}' is a camera's raw file, which must be developed first; export it as TIFF or JPEG from darktable "
       "or your camera's software",
       name);
}

void fail_as_damaged(const std::string& name, std::string_view format, std::string_view cause) {
  fail(Fault::data, "'{}' is a damaged {}: {}; save it again", name, format, cause);
}

}  // namespace whorl
