#include "codec/read/tiff_samples.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "base/error.hpp"

namespace whorl {
namespace {

template <typename T>
T sample_at(const std::uint8_t* row, std::size_t index) {
  T value;
  std::memcpy(&value, row + index * sizeof value, sizeof value);
  return value;
}

/// libtiff has put whole bytes in the host's order. Other widths are packed from the highest bit.
std::uint32_t whole_sample(const std::uint8_t* row, std::size_t index, int bits) {
  if (bits % 8 == 0) return little_endian({row + index * bits / 8, std::size_t{4}}, 0, bits / 8);
  const std::size_t first = index * bits;
  return __builtin_bswap64(sample_at<std::uint64_t>(row + first / 8, 0)) << first % 8 >> (64 - bits);
}

double float_sample(const std::uint8_t* row, std::size_t index, int bits) {
  if (bits == 64) return sample_at<double>(row, index);
  if (bits == 32) return sample_at<float>(row, index);
  // 16 bits have an exponent of 5, and 24 one of 7.
  const int fraction_bits = bits == 16 ? 10 : 16;
  const int bias = bits == 16 ? 15 : 63;
  const std::uint32_t word = whole_sample(row, index, bits);
  const int exponent = static_cast<int>(word >> fraction_bits) & (2 * bias + 1);
  const double size =
      std::ldexp((word & ((1U << fraction_bits) - 1)) + (exponent > 0 ? 1U << fraction_bits : 0),
                 std::max(exponent, 1) - bias - fraction_bits);
  return word >> (bits - 1) != 0 ? -size : size;
}

/// From one row of a block to one channel of the picture.
class RowCopier {
 public:
  RowCopier(const TiffReader& tiff, const RawPicture& raw, std::size_t step)
      : bits_(tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE)),
        is_float_(tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP),
        // Lab's signs are the same in either format.
        is_signed_(tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_INT &&
                   raw.model != ColourModel::lab),
        step_(step),
        channels_(raw.channels()) {}

  template <typename Target>
  void copy(const std::uint8_t* row, const SampleChoice::Channel& channel, bool is_index, std::int64_t count,
            Target* target) {
    constexpr double full = std::numeric_limits<Target>::max();
    const auto each = [&, step = step_, channels = channels_](const auto& value_at) {
      for (std::int64_t x = 0; x < count; ++x) target[x * channels] = value_at(x * step + channel.sample);
    };
    if (is_float_) {
      each([&](std::size_t index) {
        const double share = (float_sample(row, index, bits_) - channel.zero) / (channel.full - channel.zero);
        if (std::isfinite(share)) largest_ = std::max(largest_, share);
        return std::lround(share > 0 ? (channel.rolls_off ? rolled_off(share) : std::min(share, 1.0)) * full
                                     : 0);
      });
    } else if (!is_signed_ && bits_ == 8 * sizeof(Target)) {
      each([&](std::size_t index) { return sample_at<Target>(row, index); });
    } else {
      const double most = std::max(std::ldexp(1, bits_ - (is_signed_ ? 1 : 0)) - 1, 1.0);
      each([&](std::size_t index) {
        const double value = whole_sample(row, index, bits_);
        return std::lround(is_index ? value : value > most ? 0 : value * full / most);
      });
    }
  }

  [[nodiscard]] double largest() const { return largest_; }

 private:
  int bits_;
  bool is_float_;
  bool is_signed_;
  std::size_t step_;
  int channels_;
  double largest_ = 0;
};

}  // namespace

PixelSize tiff_block_size(const TiffReader& tiff) {
  require_picture_size(tiff.width(), tiff.height(), tiff.name());
  if (TIFFIsTiled(*tiff) == 0)
    return {tiff.width(),
            std::clamp<std::int64_t>(tiff.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), 1, tiff.height())};
  const PixelSize pane{tiff.field<std::uint32_t>(TIFFTAG_TILEWIDTH),
                       tiff.field<std::uint32_t>(TIFFTAG_TILELENGTH)};
  if (std::min(pane.width, pane.height) < 1 || std::max(pane.width, pane.height) > max_picture_side)
    fail_as_damaged(tiff.name(), "TIFF",
                    fmt::format("it claims tiles of {}x{} pixels", pane.width, pane.height));
  return pane;
}

double read_tiff_samples(const TiffReader& tiff, const SampleChoice& choice, RawPicture& raw) {
  const PixelSize block = tiff_block_size(tiff);
  raw.allocate(tiff.width(), tiff.height(), tiff.name());
  const bool is_planar = tiff.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  const std::int64_t step = is_planar ? 1 : tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  const std::int64_t stride =
      ceil_div(block.width * step * tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE), 8);
  const Pieces blocks(whole({raw.width, raw.height}), block);
  const auto read = TIFFIsTiled(*tiff) != 0 ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
  // Packed samples are read in whole words.
  Bytes buffer(stride * block.height + 8);
  RowCopier copier(tiff, raw, step);
  for (std::int64_t index = 0; index < blocks.count(); ++index) {
    const Region part = blocks[index];
    for (int at = 0; at < raw.channels(); ++at) {
      SampleChoice::Channel channel = choice.channels[at];
      if (is_planar || at == 0) {
        const std::int64_t plane = is_planar ? std::exchange(channel.sample, 0) : 0;
        tiff.require(read(*tiff, plane * blocks.count() + index, buffer.data(), stride * block.height) >=
                     stride * part.height);
      }
      for (std::int64_t y = 0; y < part.height; ++y) {
        const auto into = [&](auto* row) {
          copier.copy(&buffer[y * stride], channel, choice.has_index && at == 0, part.width,
                      row + part.x * raw.channels() + at);
        };
        std::uint8_t* row = raw.row(part.y + y);
        raw.bits == 16 ? into(reinterpret_cast<std::uint16_t*>(row)) : into(row);
      }
    }
  }
  return copier.largest();
}

}  // namespace whorl
