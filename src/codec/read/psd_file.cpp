#include "codec/read/psd_file.hpp"

#include <bit>

#include "base/error.hpp"
#include "image/colour.hpp"

namespace whorl {

PsdFile::PsdFile(ByteView file, std::string name)
    : channels(static_cast<int>(big_endian(file, 12, 2))),
      height(big_endian(file, 14)),
      width(big_endian(file, 18)),
      depth(static_cast<int>(big_endian(file, 22, 2))),
      mode(static_cast<int>(big_endian(file, 24, 2))),
      name_(std::move(name)),
      wide_(big_endian(file, 4, 2) == 2 ? 4 : 0) {
  require_picture_size(width, height, name_);
  if (channels < 1 || channels > 56 || (depth != 1 && depth != 8 && depth != 16 && depth != 32))
    fail_as_damaged(name_, "PSD", "its header makes no sense");
  std::size_t at = 26;
  const auto section = [&](std::size_t skipped) {
    const std::size_t size = big_endian(file, at + skipped);
    at += skipped + 4 + size;
    if (at > file.size()) fail_as_damaged(name_, "PSD", ends_too_early);
    return file.subspan(at - size, size);
  };
  mode_data = section(0);
  const ByteView all = section(0);
  layers_ = section(wide_);
  // Each has a signature, a number, a name and a size, and is padded to an even length.
  for (std::size_t start = 0; start + 12 <= all.size();) {
    const std::size_t body = start + 10 + (std::size_t{all[start + 6]} + 2) / 2 * 2;
    const std::size_t size = big_endian(all, body - 4);
    if (body + size <= all.size())
      resources_[static_cast<int>(big_endian(all, start + 4, 2))] = all.subspan(body, size);
    start = body + size + size % 2;
  }
  if (!has_only_layers()) find_rows(file.subspan(at));
}

void PsdFile::find_rows(ByteView merged) {
  const std::uint32_t compression = big_endian(merged, 0, 2);
  if (compression > 1)
    fail(Fault::data,
         "'{}' is a PSD whose merged picture is zipped, which Whorl does not read; export it as TIFF", name_);
  is_packed_ = compression == 1;
  const std::size_t count = std::size_t{height} * channels;
  const int count_size = !is_packed_ ? 0 : wide_ > 0 ? 4 : 2;
  for (std::size_t at = 2 + count * count_size; rows_.size() < count; at += rows_.back().size()) {
    const std::size_t size =
        is_packed_ ? big_endian(merged, 2 + rows_.size() * count_size, count_size) : row_bytes();
    // Two bytes give at most 128.
    if (at + size > merged.size() || size * 64 < row_bytes()) fail_as_damaged(name_, "PSD", ends_too_early);
    rows_.push_back(merged.subspan(at, size));
  }
}

ByteView PsdFile::resource(Resource kind) const {
  return resources_.contains(kind) ? resources_.at(kind) : ByteView();
}

bool PsdFile::has_alpha() const {
  // The count of layers is then negative. Layers of more than 8 bits lie further on, under a key.
  if (big_endian(layers_, wide_) > 0) return big_endian(layers_, wide_ + 4, 1) >= 128;
  const std::string_view keyed = text_of(layers_);
  const std::size_t deep =
      std::min(keyed.find(fmt::format("8BIMLr{}", depth)), keyed.find(fmt::format("8B64Lr{}", depth)));
  return keyed.find(fmt::format("8BIMMt{}", depth)) != std::string::npos ||
         (deep != std::string::npos && big_endian(layers_, deep + 12 + wide_, 1) >= 128);
}

bool PsdFile::has_only_layers() const {
  const ByteView version = resource(version_info);
  return version.size() > 4 && version[4] == 0 && layers_.size() > 32;
}

ByteView PsdFile::unpacked(ByteView packed, Bytes& row) const {
  if (!is_packed_) return packed;
  row.clear();
  for (std::size_t at = 0; at + 1 < packed.size() && row.size() < row_bytes();) {
    const std::size_t code = packed[at++];
    const ByteView literal = packed.subspan(at, std::min(code + 1, packed.size() - at));
    if (code < 128) row.insert(row.end(), literal.begin(), literal.end());
    if (code > 128) row.insert(row.end(), 257 - code, packed[at]);
    at += code < 128 ? code + 1 : code > 128 ? 1 : 0;
  }
  if (row.size() < row_bytes()) fail_as_damaged(name_, "PSD", "a row is too short");
  return row;
}

bool PsdFile::has_light_past_white() const {
  Bytes room;
  return depth == 32 && std::ranges::any_of(rows_, [&](ByteView stored) {
           const ByteView row = unpacked(stored, room);
           for (std::size_t x = 0; x < width; ++x) {
             if (std::bit_cast<float>(big_endian(row, 4 * x)) > 1.01F) return true;
           }
           return false;
         });
}

std::vector<std::uint16_t> PsdFile::plane(int channel, bool rolls_off) const {
  std::vector<std::uint16_t> samples;
  samples.reserve(std::size_t{width} * height);
  Bytes room;
  for (const ByteView stored : std::span(rows_).subspan(std::size_t{height} * channel, height)) {
    const ByteView row = unpacked(stored, room);
    for (std::size_t x = 0; x < width; ++x) {
      if (depth == 32) {
        const auto light = std::bit_cast<float>(big_endian(row, 4 * x));
        samples.push_back(quantised(
            light > 0 ? (rolls_off ? static_cast<float>(rolled_off(light)) : std::min(light, 1.0F)) : 0,
            65535));
      } else {
        samples.push_back(depth == 8    ? row[x]
                          : depth == 16 ? row[2 * x] << 8 | row[2 * x + 1]
                                        : 255 * (~row[x / 8] >> (7 - x % 8) & 1));
      }
    }
  }
  return samples;
}

}  // namespace whorl
