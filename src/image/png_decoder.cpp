#include <cstring>

#include "base/error.hpp"
#include "image/picture.hpp"
#include "image/png_errors.hpp"

namespace whorl {
namespace {

class PngDecoder {
 public:
  PngDecoder(ByteView file, std::string name)
      : rest_(file),
        name_(std::move(name)),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, &errors_, PngErrors::record, PngErrors::ignore)),
        info_(png_create_info_struct(png_)) {
    if (info_ == nullptr) throw std::bad_alloc();
    png_set_read_fn(png_, &rest_, take_bytes);
    png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;
  ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

  Picture decode() {
    require(png_succeeds(png_, [&] { png_read_info(png_, info_); }));
    Picture picture{static_cast<int>(png_get_image_width(png_, info_)),
                    static_cast<int>(png_get_image_height(png_, info_)),
                    {}};
    if (picture.width > max_picture_side || picture.height > max_picture_side) {
      fail(Fault::data, "'{}' is {}x{} pixels, and a prototile's side may be at most {}; scale it down",
           name_, picture.width, picture.height, max_picture_side);
    }
    const std::size_t stride = std::size_t{4} * picture.width;
    picture.rgba.resize(stride * picture.height);
    std::vector<png_bytep> rows(picture.height);
    for (int y = 0; y < picture.height; ++y) rows[y] = &picture.rgba[y * stride];
    require(png_succeeds(png_, [&] {
      png_set_expand(png_);
      png_set_scale_16(png_);
      png_set_gray_to_rgb(png_);
      png_set_add_alpha(png_, 0xffff, PNG_FILLER_AFTER);
      png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
      png_read_image(png_, rows.data());
    }));
    return picture;
  }

 private:
  static void take_bytes(png_structp png, png_bytep target, std::size_t count) {
    ByteView& rest = *static_cast<ByteView*>(png_get_io_ptr(png));
    if (count > rest.size()) png_error(png, "the file ends too early");
    std::memcpy(target, rest.data(), count);
    rest = rest.subspan(count);
  }

  void require(bool succeeded) const {
    if (!succeeded) fail(Fault::data, "'{}' is a damaged PNG: {}; save it again", name_, errors_.message);
  }

  ByteView rest_;
  std::string name_;
  PngErrors errors_;
  png_structp png_;
  png_infop info_;
};

}  // namespace

Picture decode_png(ByteView file, const std::string& name) {
  if (file.empty()) fail(Fault::data, "'{}' is empty; save the picture again", name);
  if (file.size() < 8 || png_sig_cmp(file.data(), 0, 8) != 0) {
    fail(Fault::data, "'{}' is not a PNG image; save the picture as PNG", name);
  }
  return PngDecoder(file, name).decode();
}

}  // namespace whorl
