#include <cstring>

#include "codec/png_errors.hpp"
#include "codec/read/metadata.hpp"
#include "codec/read/raw_picture.hpp"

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

  RawPicture decode() {
    const ByteView file = rest_;
    require(png_succeeds(png_, [&] { png_read_info(png_, info_); }));
    RawPicture raw;
    if ((png_get_color_type(png_, info_) & PNG_COLOR_MASK_COLOR) == 0) raw.model = ColourModel::grey;
    raw.has_alpha = true;
    raw.bits = png_get_bit_depth(png_, info_) == 16 ? 16 : 8;
    raw.allocate(png_get_image_width(png_, info_), png_get_image_height(png_, info_), name_);
    std::vector<png_bytep> rows(raw.height);
    for (int y = 0; y < raw.height; ++y) rows[y] = raw.row(y);
    require(png_succeeds(png_, [&] {
      png_set_expand(png_);
      png_set_swap(png_);
      png_set_add_alpha(png_, 0xffff, PNG_FILLER_AFTER);
      png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
      png_read_image(png_, rows.data());
    }));
    // EXIF may follow the pixels, but they are whole whatever else follows.
    png_succeeds(png_, [&] { png_read_end(png_, info_); });
    read_tags(raw, file);
    return raw;
  }

 private:
  static void take_bytes(png_structp png, png_bytep target, std::size_t count) {
    ByteView& rest = *static_cast<ByteView*>(png_get_io_ptr(png));
    if (count > rest.size()) png_error(png, ends_too_early);
    std::memcpy(target, rest.data(), count);
    rest = rest.subspan(count);
  }

  void read_tags(RawPicture& raw, ByteView file) const {
    png_charp title = nullptr;
    int compression = 0;
    png_bytep bytes = nullptr;
    png_uint_32 size = 0;
    if (png_get_iCCP(png_, info_, &title, &compression, &bytes, &size) != 0)
      raw.profile.assign(bytes, bytes + size);
    take_png_chunks(raw, file);
    if (png_get_eXIf_1(png_, info_, &size, &bytes) != 0) take_exif(raw, read_exif({bytes, size}));
    png_textp texts = nullptr;
    const int count = png_get_text(png_, info_, &texts, nullptr);
    for (const png_text& text : std::span(texts, count))
      take_png_text(raw, text.key, text.text == nullptr ? "" : text.text);
  }

  void require(bool succeeded) const {
    if (!succeeded) fail_as_damaged(name_, "PNG", errors_.message);
  }

  ByteView rest_;
  std::string name_;
  PngErrors errors_;
  png_structp png_;
  png_infop info_;
};

}  // namespace

RawPicture decode_png(ByteView file, const std::string& name, const ReadingRules& /*rules*/) {
  return PngDecoder(file, name).decode();
}

}  // namespace whorl
