#include "codec/read/tiff_reader.hpp"

#include <algorithm>
#include <cstring>

#include "base/error.hpp"

namespace whorl {
namespace {

constexpr std::size_t most_directories = 64;
/// A first page of this size may be a thumbnail without saying so.
constexpr std::int64_t longest_thumbnail_side = 320;
constexpr int photometric_linear_raw = 34892;

}  // namespace

TiffReader::TiffReader(ByteView file, std::string name) : file_(file), name_(std::move(name)) {
  tiff_.reset(TIFFClientOpenExt(
      name_.c_str(), "rm", this, take_bytes, [](thandle_t, void*, tmsize_t) { return tmsize_t{-1}; }, seek,
      [](thandle_t) { return 0; },
      [](thandle_t self) { return toff_t{static_cast<TiffReader*>(self)->file_.size()}; }, nullptr, nullptr,
      errors_.options()));
  // Sony's first directory has only a thumbnail, and no size.
  const auto has_tag = [&](int tag) { return std::ranges::count(first_tiff_tags(file), tag) > 0; };
  if (!tiff_ && has_tag(TIFFTAG_MAKE) && has_tag(TIFFTAG_SUBIFD)) fail_as_raw(name_);
  require(tiff_ != nullptr);
}

ByteView TiffReader::block(std::uint32_t tag) const {
  std::uint32_t size = 0;
  const std::uint8_t* bytes = nullptr;
  return TIFFGetField(tiff_.get(), tag, &size, &bytes) == 1 ? ByteView(bytes, size) : ByteView();
}

std::vector<toff_t> TiffReader::directories() {
  std::vector<toff_t> all;
  do {
    all.push_back(TIFFCurrentDirOffset(tiff_.get()));
    std::uint16_t count = 0;
    const toff_t* beneath = nullptr;
    if (TIFFGetField(tiff_.get(), TIFFTAG_SUBIFD, &count, &beneath) == 1)
      all.insert(all.end(), beneath, beneath + std::min<std::size_t>(count, most_directories));
  } while (all.size() < most_directories && TIFFReadDirectory(tiff_.get()) == 1);
  return all;
}

void TiffReader::find_full_picture(RawPicture& raw) {
  const auto is_reduced = [&] {
    return (field<std::uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) != 0;
  };
  const auto is_raw = [&] {
    return photometric() == PHOTOMETRIC_CFA || photometric() == photometric_linear_raw;
  };
  const bool is_canon_raw = text_of(file_).substr(8).starts_with("CR\x02");
  if (is_canon_raw || is_raw()) fail_as_raw(name_);
  const bool says_so = is_reduced();
  const std::int64_t first_width = width();
  const std::int64_t first_height = height();
  if (!says_so && std::max(first_width, first_height) > longest_thumbnail_side) return;

  const std::vector<toff_t> all = directories();
  toff_t best = all.front();
  std::int64_t best_width = first_width;
  for (const toff_t directory : all) {
    if (TIFFSetSubDirectory(tiff_.get(), directory) != 1) continue;
    if (is_raw()) fail_as_raw(name_);
    const double ratio = static_cast<double>(width()) / static_cast<double>(first_width);
    const bool is_alike = ratio >= 2 && std::abs(static_cast<double>(height()) / ratio -
                                                 static_cast<double>(first_height)) <= 1;
    if (is_reduced() || width() <= best_width || !(says_so || is_alike)) continue;
    best = directory;
    best_width = width();
  }
  ran_out_ = false;
  require(TIFFSetSubDirectory(tiff_.get(), best) == 1);
  if (best == all.front()) {
    if (says_so) raw.doubts.emplace_back("holds only a reduced copy of its picture");
    return;
  }

  if (!says_so)
    raw.doubts.emplace_back("has a first page that looks like a thumbnail, so its largest page is taken");
}

void TiffReader::require(bool succeeded) const {
  if (!succeeded) fail_as_damaged(name_, "TIFF", ran_out_ ? ends_too_early : errors_.message());
}

tmsize_t TiffReader::take_bytes(thandle_t self, void* target, tmsize_t count) {
  auto& reader = *static_cast<TiffReader*>(self);
  const ByteView rest = reader.file_.subspan(std::min<toff_t>(reader.position_, reader.file_.size()));
  const tmsize_t taken = std::min(count, std::ssize(rest));
  reader.ran_out_ |= taken < count;
  std::memcpy(target, rest.data(), taken);
  reader.position_ += taken;
  return taken;
}

toff_t TiffReader::seek(thandle_t self, toff_t offset, int from) {
  auto& reader = *static_cast<TiffReader*>(self);
  const toff_t origin = from == SEEK_CUR ? reader.position_ : from == SEEK_END ? reader.file_.size() : 0;
  return reader.position_ = origin + offset;
}

}  // namespace whorl
