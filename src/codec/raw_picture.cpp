#include "codec/raw_picture.hpp"

#include <libexif/exif-data.h>

#include <memory>

#include "base/error.hpp"

namespace whorl {

void RawPicture::allocate(std::int64_t claimed_width, std::int64_t claimed_height, const std::string& name) {
  if (claimed_width > max_picture_side || claimed_height > max_picture_side) {
    fail(Fault::data, "'{}' is {}x{} pixels, and a picture's side may be at most {}; scale it down", name,
         claimed_width, claimed_height, max_picture_side);
  }
  if (claimed_width < 1 || claimed_height < 1) fail(Fault::data, "'{}' has no pixels; save it again", name);
  width = static_cast<int>(claimed_width);
  height = static_cast<int>(claimed_height);
  samples.resize(stride() * height);
}

void fail_as_damaged(const std::string& name, std::string_view format, std::string_view cause) {
  fail(Fault::data, "'{}' is a damaged {}: {}; save it again", name, format, cause);
}

int exif_orientation(ByteView exif) {
  const std::string header("Exif\0\0", 6);
  const std::string block = (text_of(exif).starts_with(header) ? "" : header) + std::string(text_of(exif));
  const std::unique_ptr<ExifData, decltype(&exif_data_unref)> data(
      exif_data_new_from_data(bytes_of(block).data(), block.size()), exif_data_unref);
  const ExifEntry* entry =
      data ? exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : nullptr;
  if (entry == nullptr || entry->format != EXIF_FORMAT_SHORT || entry->size < 2) return 1;
  const int orientation = exif_get_short(entry->data, exif_data_get_byte_order(data.get()));
  return orientation >= 1 && orientation <= 8 ? orientation : 1;
}

}  // namespace whorl
