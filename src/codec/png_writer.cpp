#include <cmath>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "codec/image_writers.hpp"
#include "codec/png_errors.hpp"

namespace whorl {
namespace {

/// libpng would use zlib's CRC, which takes longer than the compression did.
void append_chunk(Bytes& file, std::string_view name, ByteView data) {
  const auto put = [&](std::uint32_t word) {
    for (const int shift : {24, 16, 8, 0}) file.push_back(word >> shift);
  };
  put(data.size());
  for (const char letter : name) file.push_back(letter);
  file.insert(file.end(), data.begin(), data.end());
  put(crc32_of(data, crc32_of(bytes_of(name))));
}

void wrap_in_chunks(Bytes& deflated) {
  // Some readers hold a whole chunk in memory, and refuse large ones.
  constexpr std::size_t longest = 4 << 20;
  thread_local Bytes chunks;
  chunks.clear();
  for (std::size_t at = 0; at < deflated.size(); at += longest)
    append_chunk(chunks, "IDAT", ByteView(deflated).subspan(at, std::min(longest, deflated.size() - at)));
  deflated.swap(chunks);
}

/// What comes before a PNG's image data.
class PngHeader {
 public:
  explicit PngHeader(const ByteSink& sink)
      : sink_(sink),
        png_(png_create_write_struct(PNG_LIBPNG_VER_STRING, &errors_, PngErrors::record, PngErrors::ignore)),
        info_(png_create_info_struct(png_)) {
    if (info_ == nullptr) throw std::bad_alloc();
    png_set_write_fn(png_, this, put_bytes, [](png_structp) {});
    png_set_option(png_, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
    png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  }
  PngHeader(const PngHeader&) = delete;
  PngHeader& operator=(const PngHeader&) = delete;
  ~PngHeader() { png_destroy_write_struct(&png_, &info_); }

  void write(const ImageShape& shape, const ImageRequest& request) {
    std::string key = "Whorl job";
    std::string record(request.record);
    require(png_succeeds(png_, [&] {
      png_set_IHDR(png_, info_, request.crop.width, request.crop.height, shape.bits,
                   shape.has_alpha() ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                   PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
      const png_uint_32 per_metre = std::lround(request.dpi / 0.0254);
      if (per_metre > 0) png_set_pHYs(png_, info_, per_metre, per_metre, PNG_RESOLUTION_METER);
      if (!request.profile.empty()) {
        png_set_iCCP(png_, info_, "ICC profile", PNG_COMPRESSION_TYPE_BASE, request.profile.data(),
                     request.profile.size());
      }
      const png_text text{
          PNG_TEXT_COMPRESSION_NONE, key.data(), record.data(), record.size(), 0, nullptr, nullptr};
      if (!record.empty()) png_set_text(png_, info_, &text, 1);
      png_write_info(png_, info_);
    }));
  }

 private:
  static void put_bytes(png_structp png, png_bytep bytes, std::size_t count) {
    auto& stream = *static_cast<PngHeader*>(png_get_io_ptr(png));
    try {
      stream.sink_(ByteView(bytes, count));
      return;
    } catch (...) {
      stream.write_failure_ = std::current_exception();
    }
    png_error(png, "write failed");
  }

  void require(bool succeeded) const {
    if (write_failure_) std::rethrow_exception(write_failure_);
    if (!succeeded) fail(Fault::data, "cannot encode a PNG: {}; write a TIFF", errors_.message);
  }

  const ByteSink& sink_;
  PngErrors errors_;
  std::exception_ptr write_failure_;
  png_structp png_;
  png_infop info_;
};

}  // namespace

void write_png(const PixelSource& source, const ImageRequest& request, const ByteSink& sink,
               Progress& progress) {
  PngHeader(sink).write(source.shape(), request);
  write_wrapped_rows(source, request, wrap_in_chunks, sink, progress);
  Bytes end;
  append_chunk(end, "IEND", {});
  sink(ByteView(end));
}

}  // namespace whorl
