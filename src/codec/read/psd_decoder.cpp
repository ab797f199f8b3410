#include <algorithm>
#include <cmath>
#include <limits>

#include "base/error.hpp"
#include "codec/read/metadata.hpp"
#include "codec/read/psd_file.hpp"

namespace whorl {
namespace {

/// Photoshop lays translucent pixels on white, and some other programs do not. This takes the white away if
/// every pixel has at least its share of it.
template <typename Sample>
void remove_matte_from(RawPicture& raw) {
  constexpr int full = std::numeric_limits<Sample>::max();
  const int colours = colour_channels(raw.model);
  const std::span samples(reinterpret_cast<Sample*>(raw.samples.data()), raw.samples.size() / sizeof(Sample));
  // How far a sample is from white is premultiplied.
  const auto flipped = [&](int value) { return raw.model == ColourModel::cmyk ? value : full - value; };
  for (std::size_t at = 0; at < samples.size(); at += colours + 1) {
    const int alpha = samples[at + colours];
    for (int channel = 0; channel < colours && alpha > 0; ++channel) {
      if (flipped(samples[at + channel]) > alpha + full / 50) return;
    }
  }
  for (std::size_t at = 0; at < samples.size(); at += colours + 1) {
    const std::int64_t alpha = samples[at + colours];
    for (int channel = 0; channel < colours && alpha > 0 && alpha < full; ++channel)
      samples[at + channel] = flipped(std::min<std::int64_t>(
          (std::int64_t{flipped(samples[at + channel])} * full + alpha / 2) / alpha, full));
  }
}

/// The light that it leaves, or nothing for a colour out of a book.
std::optional<Colour> psd_colour(ByteView bytes, std::size_t at) {
  const std::uint32_t space = big_endian(bytes, at, 2);
  const auto part = [&](std::size_t index) {
    return static_cast<int>(big_endian(bytes, at + 2 + 2 * index, 2));
  };
  const auto signed_part = [&](std::size_t index) {
    return static_cast<std::int16_t>(part(index)) / 100 + 128;
  };
  if (at + 10 > bytes.size() || (space != 0 && space != 2 && space != 7 && space != 8)) return std::nullopt;
  RawPicture swatch;
  swatch.model = space == 0   ? ColourModel::rgb
                 : space == 2 ? ColourModel::cmyk
                 : space == 7 ? ColourModel::lab
                              : ColourModel::grey;
  swatch.allocate(1, 1, "");
  for (std::size_t index = 0; index < swatch.samples.size(); ++index) {
    const int value = space == 0   ? part(index) / 257
                      : space == 2 ? 255 - part(index) / 257
                      : space == 8 ? 255 - part(0) * 255 / 10000
                      : index == 0 ? part(0) * 255 / 10000
                                   : signed_part(index);
    swatch.samples[index] = std::clamp(value, 0, 255);
  }
  const Bytes rgba = in_plain_srgb(std::move(swatch)).samples;
  return Colour{rgba[0], rgba[1], rgba[2], 255};
}

struct PsdInk {
  int channel = 0;
  std::optional<Colour> colour;
  /// How much it hides, where 0 only takes light away.
  double solidity = 0;
  /// Of a duotone: thirteen values in thousandths, of which 65535 means that none is set.
  ByteView curve{};

  [[nodiscard]] double amount_at(double tone) const {
    constexpr std::array tones = {0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1.0};
    std::array<double, 2> below{};
    for (std::size_t at = 0; at < tones.size() && curve.size() >= 2 * tones.size(); ++at) {
      const double amount = big_endian(curve, 2 * at, 2) / 1000.0;
      if (amount > 1) continue;
      if (tones[at] >= tone)
        return at == 0 ? amount : std::lerp(below[1], amount, (tone - below[0]) / (tones[at] - below[0]));
      below = {tones[at], amount};
    }
    return tone;
  }
};

std::vector<PsdInk> duotone_inks(const PsdFile& psd) {
  std::vector<PsdInk> inks;
  for (std::size_t ink = 0; ink < std::min(big_endian(psd.mode_data, 2, 2), 4U); ++ink) {
    const auto own = psd_colour(psd.mode_data, 4 + 10 * ink);
    inks.push_back({0, own ? own : psd_colour(psd.resource(PsdFile::duotone_alternates), 4 + 10 * ink), 0,
                    psd.mode_data.subspan(std::min(300 + 28 * ink, psd.mode_data.size()))});
  }
  return inks.empty() ? std::vector<PsdInk>(1) : inks;
}

/// The file describes its last channels, which come after `colours` others.
std::vector<PsdInk> spot_inks(const PsdFile& psd, int colours) {
  const bool is_old = psd.resource(PsdFile::channel_looks).size() < 4;
  const ByteView looks =
      is_old ? psd.resource(PsdFile::old_channel_looks) : psd.resource(PsdFile::channel_looks).subspan(4);
  const std::size_t size = is_old ? 14 : 13;
  const int first = std::max(psd.channels - static_cast<int>(looks.size() / size), colours);
  std::vector<PsdInk> inks;
  for (int channel = first; channel < psd.channels; ++channel) {
    const std::size_t at = (channel - first) * size;
    if (looks[at + 12] != 2 && psd.mode != PsdFile::multichannel) continue;
    const auto own = psd_colour(looks, at);
    inks.push_back({channel,
                    own ? own : psd_colour(psd.resource(PsdFile::spot_alternates), 8 + 14 * inks.size()),
                    std::min(big_endian(looks, at + 10, 2), 100U) / 100.0});
  }
  if (psd.mode != PsdFile::multichannel || !inks.empty()) return inks;
  constexpr std::array<Colour, 4> process = {
      {{0, 174, 239, 255}, {236, 0, 140, 255}, {255, 242, 0, 255}, {35, 31, 32, 255}}};
  for (int channel = 0; channel < psd.channels; ++channel)
    inks.push_back({channel, process[std::min(channel, 3)]});
  return inks;
}

/// The picture is sRGB with alpha and 8 bits.
void print_ink(RawPicture& raw, const PsdFile& psd, const PsdInk& ink) {
  if (!ink.colour)
    raw.doubts.emplace_back(
        "has an ink out of a colour book, which is drawn in black; convert the picture to RGB");
  const Colour colour = ink.colour.value_or(Colour{});
  const int full = psd.depth > 8 ? 65535 : 255;
  std::vector<double> amounts(full + 1);
  for (int sample = 0; sample <= full; ++sample) amounts[sample] = ink.amount_at(1 - 1.0 * sample / full);
  std::uint8_t* pixel = raw.samples.data();
  for (const std::uint16_t sample : psd.plane(ink.channel)) {
    for (int channel = 0; channel < 3; ++channel) {
      const double printed = std::lerp(pixel[channel] / 255.0, 1.0, ink.solidity) * colour[channel];
      pixel[channel] = std::lround(std::lerp(1.0 * pixel[channel], printed, amounts[sample]));
    }
    pixel += 4;
  }
}

void put_plane(RawPicture& raw, int channel, const std::vector<std::uint16_t>& plane) {
  const bool is_ink = raw.model == ColourModel::cmyk && channel < 4;
  const std::size_t step = raw.channels();
  for (std::size_t at = 0; at < plane.size(); ++at) {
    const auto sample = static_cast<std::uint16_t>(is_ink ? ~plane[at] : plane[at]);
    if (raw.bits == 8) raw.samples[at * step + channel] = sample & 0xff;
    if (raw.bits == 16) reinterpret_cast<std::uint16_t*>(raw.samples.data())[at * step + channel] = sample;
  }
}

void look_up_palette(RawPicture& raw, const PsdFile& psd) {
  const ByteView clear = psd.resource(PsdFile::clear_index);
  std::uint8_t* pixel = raw.samples.data();
  for (const std::uint16_t index : psd.plane(0)) {
    for (std::size_t channel = 0; channel < 3; ++channel)
      *pixel++ = big_endian(psd.mode_data, 256 * channel + index, 1);
    if (raw.has_alpha) *pixel++ = !clear.empty() && index == big_endian(clear, 0, 2) ? 0 : 255;
  }
}

void take_psd_resources(RawPicture& raw, const PsdFile& psd) {
  const ByteView profile = psd.resource(PsdFile::profile);
  raw.profile.assign(profile.begin(), profile.end());
  if (psd.depth == 32) {
    // Photoshop takes only a profile's primaries here.
    raw.profile = linear_profile(profile);
    raw.hints.profile = gamma_profile(raw.model, srgb_chromaticities, 1);
    if (psd.has_light_past_white()) raw.doubts.emplace_back(rolled_off_light);
  }
  take_exif(raw, read_exif(psd.resource(PsdFile::exif)));
  take_xmp(raw, text_of(psd.resource(PsdFile::xmp)));
  const ByteView resolution = psd.resource(PsdFile::resolution);
  raw.hint_resolution(big_endian(resolution, 0), big_endian(resolution, 8));
}

/// Without its inks. A picture that has only those is white.
RawPicture merged_picture(const PsdFile& psd, int colours, const std::vector<PsdInk>& inks,
                          const std::string& name, const ReadingRules& rules) {
  const bool is_paper = psd.mode == PsdFile::duotone || psd.mode == PsdFile::multichannel;
  RawPicture raw;
  raw.model = psd.mode == PsdFile::cmyk                      ? ColourModel::cmyk
              : psd.mode == PsdFile::lab                     ? ColourModel::lab
              : colours == 3 || psd.mode == PsdFile::indexed ? ColourModel::rgb
                                                             : ColourModel::grey;
  raw.bits = psd.depth > 8 ? 16 : 8;
  const bool has_extra = psd.channels > colours && std::ranges::count(inks, colours, &PsdInk::channel) == 0;
  const bool has_channel =
      has_extra && colours > 0 && (psd.has_alpha() || raw.takes_as_alpha(rules.extra_channel));
  raw.has_alpha =
      has_channel || (psd.mode == PsdFile::indexed && !psd.resource(PsdFile::clear_index).empty());
  raw.allocate(psd.width, psd.height, name);
  if (is_paper) std::ranges::fill(raw.samples, 255);
  if (psd.mode == PsdFile::indexed) look_up_palette(raw, psd);
  const bool is_bright = psd.has_light_past_white();
  for (int channel = 0; channel < colours && !is_paper && psd.mode != PsdFile::indexed; ++channel)
    put_plane(raw, channel, psd.plane(channel, is_bright));
  if (has_channel) put_plane(raw, raw.channels() - 1, psd.plane(colours));
  if (has_channel && psd.has_alpha() && raw.model != ColourModel::lab)
    (raw.bits == 16 ? remove_matte_from<std::uint16_t> : remove_matte_from<std::uint8_t>)(raw);
  take_psd_resources(raw, psd);
  if (is_paper) raw.profile.clear();
  return raw;
}

}  // namespace

RawPicture decode_psd(ByteView file, const std::string& name, const ReadingRules& rules) {
  const PsdFile psd(file, name);
  if (psd.has_only_layers()) return flattened_psd_layers(file, psd, name);
  const int colours = psd.mode < 10 ? std::array{1, 1, 1, 3, 4, -1, -1, 0, 1, 3}.at(psd.mode) : -1;
  if (colours < 0 || colours > psd.channels || (psd.mode == PsdFile::indexed && psd.depth != 8))
    fail_as_damaged(name, "PSD", "its header makes no sense");
  std::vector<PsdInk> inks = spot_inks(psd, colours);
  RawPicture raw = merged_picture(psd, colours, inks, name, rules);
  if (psd.mode == PsdFile::duotone) {
    const std::vector<PsdInk> own = duotone_inks(psd);
    inks.insert(inks.begin(), own.begin(), own.end());
  }
  if (inks.empty()) return raw;
  if (rules.keeps_space && colours > 1) {
    raw.doubts.emplace_back("has a spot ink, which --color-space source leaves out; merge its spot channels");
    return raw;
  }
  raw = in_plain_srgb(std::move(raw));
  raw.doubts.push_back(
      fmt::format("{}, whose colours Whorl can only estimate; for exact ones, convert it to RGB",
                  psd.mode == PsdFile::duotone        ? "is a duotone"
                  : psd.mode == PsdFile::multichannel ? "is in multichannel mode"
                                                      : "has a spot ink"));
  for (const PsdInk& ink : inks) print_ink(raw, psd, ink);
  return raw;
}

}  // namespace whorl
