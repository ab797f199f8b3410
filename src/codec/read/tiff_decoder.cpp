#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "base/error.hpp"
#include "codec/read/metadata.hpp"
#include "codec/read/tiff_samples.hpp"
#include "image/colour.hpp"

namespace whorl {
namespace {

/// Nothing for palettes, YCbCr and the like.
std::optional<ColourModel> plain_model(int photometric) {
  switch (photometric) {
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_MINISWHITE:
      return ColourModel::grey;
    case PHOTOMETRIC_RGB:
      return ColourModel::rgb;
    case PHOTOMETRIC_SEPARATED:
      return ColourModel::cmyk;
    case PHOTOMETRIC_CIELAB:
    case PHOTOMETRIC_ICCLAB:
      return ColourModel::lab;
    default:
      return std::nullopt;
  }
}

/// `change` takes a colour sample's channel and its value.
template <typename Change>
void change_colours(RawPicture& raw, const Change& change) {
  const auto in = [&](auto* pixel) {
    for (std::int64_t left = std::int64_t{raw.width} * raw.height; left > 0;
         --left, pixel += raw.channels()) {
      for (int channel = 0; channel < colour_channels(raw.model); ++channel)
        pixel[channel] = change(channel, std::uint32_t{pixel[channel]});
    }
  };
  raw.bits == 16 ? in(reinterpret_cast<std::uint16_t*>(raw.samples.data())) : in(raw.samples.data());
}

class TiffDecoder {
 public:
  TiffDecoder(ByteView file, const std::string& name, const ReadingRules& rules)
      : tiff_(file, name), rules_(rules) {}

  RawPicture decode() && {
    // A thumbnail's page may hold the tags for the whole file.
    take_tags();
    tiff_.find_full_picture(raw_);
    take_tags();
    raw_.hint_resolution(tiff_.field<float>(TIFFTAG_XRESOLUTION), tiff_.field<float>(TIFFTAG_YRESOLUTION));
    bits_ = tiff_.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
    require_known_samples();
    const std::optional<ColourModel> model = plain_model(tiff_.photometric());
    const int samples = tiff_.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
    if (model && (bits_ >= 8 || 8 % bits_ != 0 || samples > 1)) {
      read_plain(*model);
    } else if (tiff_.photometric() == PHOTOMETRIC_PALETTE && bits_ <= 16 && (samples > 1 || 8 % bits_ != 0)) {
      read_palette();
    } else {
      read_as_rgba();
    }
    return std::move(raw_);
  }

 private:
  [[nodiscard]] bool is_float() const {
    return tiff_.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP;
  }

  void take_tags() {
    if (std::uint16_t orientation = 0; TIFFGetField(*tiff_, TIFFTAG_ORIENTATION, &orientation) == 1)
      raw_.orientation = orientation;
    if (const ByteView profile = tiff_.block(TIFFTAG_ICCPROFILE); !profile.empty())
      raw_.profile.assign(profile.begin(), profile.end());
    take_xmp(raw_, text_of(tiff_.block(TIFFTAG_XMLPACKET)));
  }

  void require_known_samples() const {
    const bool is_complex = tiff_.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) > SAMPLEFORMAT_VOID;
    if (!is_complex &&
        (is_float() ? bits_ == 16 || bits_ == 24 || bits_ == 32 || bits_ == 64 : bits_ >= 1 && bits_ <= 32))
      return;
    fail(Fault::data, "'{}' is a TIFF with {}-bit {} samples; save it with 8 or 16 bits", tiff_.name(), bits_,
         is_complex   ? "complex"
         : is_float() ? "floating-point"
                      : "integer");
  }

  /// The colours, and any alpha. It returns whether that is premultiplied.
  bool choose_samples(SampleChoice& choice) {
    const int colours = colour_channels(raw_.model);
    const int samples = tiff_.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
    if (samples < colours || samples > 16)
      fail_as_damaged(tiff_.name(), "TIFF", fmt::format("it claims {} samples a pixel", samples));
    for (int sample = 0; sample < colours; ++sample) choice.channels.push_back({sample});
    std::uint16_t extras = 0;
    const std::uint16_t* kinds = nullptr;
    TIFFGetField(*tiff_, TIFFTAG_EXTRASAMPLES, &extras, &kinds);
    for (int extra = 0; extra < std::min<int>(extras, samples - colours); ++extra) {
      if (kinds[extra] == EXTRASAMPLE_UNSPECIFIED) continue;
      choice.channels.push_back({colours + extra});
      raw_.has_alpha = true;

      return kinds[extra] == EXTRASAMPLE_ASSOCALPHA;
    }
    raw_.has_alpha = samples > colours && raw_.takes_as_alpha(rules_.extra_channel);
    if (raw_.has_alpha) choice.channels.push_back({colours});
    return false;
  }

  void read_plain(ColourModel model) {
    raw_.model = model;
    raw_.bits = bits_ > 8 ? 16 : 8;
    SampleChoice choice;
    const bool is_premultiplied = choose_samples(choice);
    if (is_float()) {
      read_floats(choice);
    } else {
      read_tiff_samples(tiff_, choice, raw_);
    }
    if (is_premultiplied) raw_.undo_premultiplication();
    const std::uint32_t full = (1U << raw_.bits) - 1;
    if (tiff_.photometric() == PHOTOMETRIC_MINISWHITE)
      change_colours(raw_, [&](int /*channel*/, std::uint32_t value) { return full - value; });
    if (model == ColourModel::lab && !is_float()) recode_lab();
  }

  /// CIE's a and b are signed. With 16 bits they end at 65280, as does the L of ICC's.
  void recode_lab() {
    const bool is_icc = tiff_.photometric() == PHOTOMETRIC_ICCLAB;
    const bool is_short = raw_.bits == 16;
    change_colours(raw_, [&](int channel, std::uint32_t value) {
      if (!is_icc && channel > 0) value ^= 1U << (raw_.bits - 1);
      return is_short && (is_icc || channel > 0) ? std::min(value + value / 256, 65535U) : value;
    });
  }

  void read_floats(SampleChoice choice) {
    if (raw_.model == ColourModel::lab) {
      choice.channels[0].full = 100;
      for (const int channel : {1, 2}) choice.channels[channel] = {channel, -128, 127};
    }
    const double largest = read_tiff_samples(tiff_, choice, raw_);
    if (raw_.model == ColourModel::lab) return;
    if (largest > 16 && largest <= 65535 && std::floor(largest) == largest) {
      const double full = largest <= 255 ? 255 : 65535;
      for (SampleChoice::Channel& channel : choice.channels) channel.full = full;
      read_tiff_samples(tiff_, choice, raw_);
      raw_.doubts.push_back(
          fmt::format("has floats up to {}, which are taken to run from 0 to {}", largest, full));
      return;
    }
    if (largest > 1.01 && raw_.model != ColourModel::cmyk) {
      for (int channel = 0; channel < colour_channels(raw_.model); ++channel)
        choice.channels[channel].rolls_off = true;
      read_tiff_samples(tiff_, choice, raw_);
      raw_.doubts.emplace_back(rolled_off_light);
    }
    if (!raw_.profile.empty() || raw_.model == ColourModel::cmyk) return;
    raw_.hints.profile = gamma_profile(raw_.model, srgb_chromaticities, 1);
    raw_.doubts.emplace_back(
        "has floats and no profile, and is taken as linear light; embed a profile if it is not");
  }

  void read_palette() {
    raw_.model = ColourModel::grey;
    raw_.bits = 16;

    SampleChoice choice{{}, true};
    choose_samples(choice);
    const std::uint16_t* red = nullptr;
    const std::uint16_t* green = nullptr;
    const std::uint16_t* blue = nullptr;
    tiff_.require(TIFFGetField(*tiff_, TIFFTAG_COLORMAP, &red, &green, &blue) == 1);
    read_tiff_samples(tiff_, choice, raw_);
    // Some programs write a map of 8 bits.
    int scale = 257;
    for (const std::uint16_t* map : {red, green, blue}) {
      if (*std::max_element(map, map + (1 << bits_)) > 255) scale = 1;
    }
    const Bytes indexed = std::exchange(raw_.samples, {});
    const auto* from = reinterpret_cast<const std::uint16_t*>(indexed.data());
    raw_.model = ColourModel::rgb;
    raw_.allocate(raw_.width, raw_.height, tiff_.name());
    auto* to = reinterpret_cast<std::uint16_t*>(raw_.samples.data());
    for (std::int64_t left = std::int64_t{raw_.width} * raw_.height; left > 0; --left) {
      const std::uint16_t index = *from++;
      for (const std::uint16_t* map : {red, green, blue}) *to++ = map[index] * scale;
      if (raw_.has_alpha) *to++ = *from++;
    }
  }

  void read_as_rgba() {
    raw_.has_alpha = true;
    tiff_block_size(tiff_);
    raw_.allocate(tiff_.width(), tiff_.height(), tiff_.name());
    // Asking for the page's own orientation leaves the rows as they are stored.
    tiff_.require(TIFFReadRGBAImageOriented(*tiff_, raw_.width, raw_.height,
                                            reinterpret_cast<std::uint32_t*>(raw_.samples.data()),
                                            tiff_.field<std::uint16_t>(TIFFTAG_ORIENTATION), 1) == 1);
    // A grey profile does not describe these samples.
    if (plain_model(tiff_.photometric())) raw_.profile.clear();
    raw_.undo_premultiplication();
  }

  TiffReader tiff_;
  ReadingRules rules_;
  RawPicture raw_;
  int bits_ = 8;
};

}  // namespace

RawPicture decode_tiff(ByteView file, const std::string& name, const ReadingRules& rules) {
  return TiffDecoder(file, name, rules).decode();
}

}  // namespace whorl
