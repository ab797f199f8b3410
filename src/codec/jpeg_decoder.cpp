#include <cstdlib>
#include <memory>

#include "codec/jpeg_errors.hpp"
#include "codec/raw_picture.hpp"

namespace whorl {

RawPicture decode_jpeg(ByteView file, const std::string& name) {
  JpegErrors errors;
  jpeg_decompress_struct jpeg{};
  jpeg.err = &errors;
  const std::unique_ptr<jpeg_decompress_struct, decltype(&jpeg_destroy_decompress)> owner(
      &jpeg, jpeg_destroy_decompress);
  const auto require = [&](bool succeeded) {
    if (succeeded) return;
    fail_as_damaged(name, "JPEG", errors.msg_code == JWRN_JPEG_EOF ? ends_too_early : errors.message());
  };
  RawPicture raw;
  JOCTET* profile = nullptr;
  unsigned profile_size = 0;
  const bool has_header = errors.succeeds([&] {
    jpeg_create_decompress(&jpeg);
    jpeg_mem_src(&jpeg, file.data(), file.size());
    jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xffff);
    jpeg_save_markers(&jpeg, JPEG_APP0 + 2, 0xffff);
    jpeg_read_header(&jpeg, TRUE);
    jpeg_read_icc_profile(&jpeg, &profile, &profile_size);
  });
  const std::unique_ptr<JOCTET, decltype(&std::free)> profile_owner(profile, std::free);
  // Ours is the lower limit, and so the one to name.
  if (!has_header && errors.msg_code == JERR_IMAGE_TOO_BIG)
    raw.allocate(jpeg.image_width, jpeg.image_height, name);
  require(has_header);
  raw.profile.assign(profile, profile + profile_size);
  for (jpeg_saved_marker_ptr marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    const ByteView contents(marker->data, marker->data_length);
    if (raw.orientation == 1 && text_of(contents).starts_with("Exif"))
      raw.orientation = exif_orientation(contents);
  }

  if (jpeg.out_color_space == JCS_GRAYSCALE) {
    raw.model = ColourModel::grey;
  } else if (jpeg.out_color_space == JCS_CMYK) {
    raw.model = ColourModel::cmyk;
  } else {
    jpeg.out_color_space = JCS_EXT_RGBA;
    raw.has_alpha = true;
  }
  raw.allocate(jpeg.image_width, jpeg.image_height, name);
  require(errors.succeeds([&] {
    jpeg_start_decompress(&jpeg);
    while (jpeg.output_scanline < jpeg.output_height) {
      JSAMPROW row = raw.row(jpeg.output_scanline);
      jpeg_read_scanlines(&jpeg, &row, 1);
    }
  }));
  // Adobe's files count what the ink leaves.
  if (raw.model == ColourModel::cmyk && jpeg.saw_Adobe_marker != 0) {
    for (std::uint8_t& sample : raw.samples) sample = ~sample;
  }
  return raw;
}

}  // namespace whorl
