#pragma once

#include <map>

#include "codec/read/raw_picture.hpp"

namespace whorl {

/// The parts of a PSD or a PSB. ImageMagick reads its merged picture wrongly in several modes, and hides its
/// inks.
class PsdFile {
 public:
  enum Mode { bitmap = 0, grey = 1, indexed = 2, rgb = 3, cmyk = 4, multichannel = 7, duotone = 8, lab = 9 };
  enum Resource {
    resolution = 1005,
    old_channel_looks = 1007,
    profile = 1039,
    clear_index = 1047,
    version_info = 1057,
    exif = 1058,
    xmp = 1060,
    duotone_alternates = 1066,
    spot_alternates = 1067,
    channel_looks = 1077
  };

  /// Refuses one that is cut short or too large. The file must outlive it.
  PsdFile(ByteView file, std::string name);

  /// Empty if it is not there.
  [[nodiscard]] ByteView resource(Resource kind) const;
  /// Otherwise the channels after the colours are saved selections or inks.
  [[nodiscard]] bool has_alpha() const;
  [[nodiscard]] bool has_only_layers() const;
  [[nodiscard]] bool has_light_past_white() const;
  /// One channel of the merged picture, from 0 for black or full ink to 255, or with more than 8 bits to
  /// 65535.
  [[nodiscard]] std::vector<std::uint16_t> plane(int channel, bool rolls_off = false) const;

  int channels;
  std::uint32_t height;
  std::uint32_t width;
  int depth;
  int mode;
  /// The palette, or the inks of a duotone.
  ByteView mode_data;

 private:
  [[nodiscard]] std::size_t row_bytes() const { return (std::size_t{width} * depth + 7) / 8; }
  void find_rows(ByteView merged);
  /// The result may lie in `row`.
  ByteView unpacked(ByteView packed, Bytes& row) const;

  std::string name_;
  /// 4 in a PSB, whose lengths have 8 bytes.
  std::size_t wide_;
  std::map<int, ByteView> resources_;
  ByteView layers_;
  bool is_packed_ = false;
  /// Channel by channel.
  std::vector<ByteView> rows_;
};

/// ImageMagick lays them over each other.
RawPicture flattened_psd_layers(ByteView file, const PsdFile& psd, const std::string& name);

}  // namespace whorl
