#include "stitch/png_writer.hpp"

#include <array>
#include <deque>

#include "base/error.hpp"
#include "base/pipeline.hpp"
#include "base/profile.hpp"
#include "image/png_errors.hpp"

namespace whorl {
namespace {

constexpr std::int64_t band_byte_limit = std::int64_t{100} << 20;
/// For the bands of all threads together.
constexpr std::int64_t memory_budget = std::int64_t{640} << 20;

/// A PNG file whose image data comes already deflated.
class PngStream {
 public:
  PngStream(File& file, PixelSize size, int channels)
      : file_(file),
        png_(png_create_write_struct(PNG_LIBPNG_VER_STRING, &errors_, PngErrors::record, PngErrors::ignore)),
        info_(png_create_info_struct(png_)),
        size_(size),
        channels_(channels) {
    if (info_ == nullptr) throw std::bad_alloc();
    png_set_write_fn(png_, this, put_bytes, [](png_structp) {});
    png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  }
  PngStream(const PngStream&) = delete;
  PngStream& operator=(const PngStream&) = delete;
  ~PngStream() { png_destroy_write_struct(&png_, &info_); }

  void begin() {
    require(png_succeeds(png_, [&] {
      png_set_IHDR(png_, info_, size_.width, size_.height, 8,
                   channels_ == 4 ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                   PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
      png_set_sRGB(png_, info_, PNG_sRGB_INTENT_PERCEPTUAL);
      png_write_info(png_, info_);
    }));
    constexpr std::array<std::uint8_t, 2> zlib_header = {0x78, 0x01};
    chunk("IDAT", zlib_header);
  }

  void add(ByteView deflated, std::uint32_t adler, std::size_t plain_size) {
    const StageTimer timer(Stage::write);
    adler_ = joined_adler32(adler_, adler, plain_size);
    // Some readers hold a whole chunk in memory, and refuse large ones.
    constexpr std::size_t longest = 4 << 20;
    for (std::size_t at = 0; at < deflated.size(); at += longest) {
      chunk("IDAT", deflated.subspan(at, std::min(longest, deflated.size() - at)));
    }
  }

  void end() {
    std::array<std::uint8_t, 6> empty_last_block_and_adler = {0x03, 0x00};
    png_save_uint_32(&empty_last_block_and_adler[2], adler_);
    chunk("IDAT", empty_last_block_and_adler);
    chunk("IEND", {});
  }

 private:
  static void put_bytes(png_structp png, png_bytep bytes, std::size_t count) {
    auto& stream = *static_cast<PngStream*>(png_get_io_ptr(png));
    try {
      stream.file_.write({bytes, count});
      return;
    } catch (...) {
      stream.write_failure_ = std::current_exception();
    }
    png_error(png, "write failed");
  }

  void chunk(const char* name, ByteView data) {
    require(png_succeeds(png_, [&] {
      png_write_chunk(png_, reinterpret_cast<png_const_bytep>(name), data.data(), data.size());
    }));
  }

  void require(bool succeeded) const {
    if (write_failure_) std::rethrow_exception(write_failure_);
    if (!succeeded)
      fail(Fault::data, "cannot write '{}': {}; try TIFF", file_.name().string(), errors_.message);
  }

  File& file_;
  PngErrors errors_;
  std::exception_ptr write_failure_;
  png_structp png_;
  png_infop info_;
  PixelSize size_;
  int channels_;
  std::uint32_t adler_ = 1;
};

/// PNG's Sub filter for all but a row's first pixel.
[[gnu::target_clones("avx2", "default")]] void subtract_left(const std::uint8_t* __restrict row,
                                                             std::size_t size, std::size_t channels,
                                                             std::uint8_t* __restrict out) {
  for (std::size_t at = channels; at < size; ++at) out[at] = row[at] - row[at - channels];
}

/// One thread's way from a source to deflated rows.
class BandEncoder {
 public:
  BandEncoder(const PixelSource& source, Compression compression)
      : channels_(source.shape().channels),
        widest_read_(source.shape().chunk.width * source.chunks_per_read()),
        reader_(source.open_reader()),
        deflater_(compression) {}

  void encode(const Region& band, Packet& packet) {
    const std::size_t channels = channels_;
    const std::size_t stride = band.width * channels + 1;
    rows_.resize(stride * band.height);
    left_.assign(band.height * channels, 0);
    const Pieces pieces(band, {widest_read_, band.bottom()});
    for (std::int64_t index = 0; index < pieces.count(); ++index) {
      const Region piece = pieces[index];
      const PixelView view = reader_->read(piece);
      const StageTimer timer(Stage::filter);
      const std::size_t size = piece.width * channels;
      for (std::int64_t y = 0; y < piece.height; ++y) {
        const std::size_t row = piece.y - band.y + y;
        rows_[row * stride] = PNG_FILTER_VALUE_SUB;
        std::uint8_t* out = &rows_[row * stride + 1 + (piece.x - band.x) * channels];
        subtract_left(view.row(y), size, channels, out);
        for (std::size_t channel = 0; channel < channels; ++channel) {
          out[channel] = view.row(y)[channel] - std::exchange(left_[row * channels + channel],
                                                              view.row(y)[size - channels + channel]);
        }
      }
    }
    const ByteView deflated = deflater_.piece(rows_);
    const StageTimer timer(Stage::filter);
    packet.resize(1);
    packet.blocks[0].assign(deflated.begin(), deflated.end());
    packet.checksums[0] = adler32_of(rows_);
  }

 private:
  int channels_;
  std::int64_t widest_read_;
  std::unique_ptr<PixelReader> reader_;
  Deflater deflater_;
  Bytes rows_;
  /// The last pixel so far of each row.
  Bytes left_;
};

}  // namespace

void write_png(const PixelSource& source, const ImageRequest& request, File& file, Progress& progress) {
  const ImageShape& shape = source.shape();
  const std::int64_t row_bytes = request.crop.width * shape.channels + 1;
  std::int64_t rows = shape.chunk.height;
  while (rows > 1 && rows * row_bytes > band_byte_limit) rows /= 2;
  const Pieces bands(request.crop, {max_image_side, rows});
  // A band that does not compress lives three times: plain, deflated, and waiting to be written.
  const std::int64_t band_memory = 3 * rows * row_bytes;
  const auto threads = static_cast<int>(
      std::clamp<std::int64_t>(std::min(memory_budget / band_memory, bands.count()), 1, request.threads));
  std::deque<BandEncoder> encoders;
  for (int thread = 0; thread < threads; ++thread) encoders.emplace_back(source, request.compression);

  PngStream stream(file, request.crop.size(), shape.channels);
  stream.begin();
  run_pipeline(
      bands.count(), threads,
      [&](int thread, std::int64_t band, Packet& packet) { encoders[thread].encode(bands[band], packet); },
      [&](std::int64_t band, const Packet& packet) {
        stream.add(packet.blocks[0], packet.checksums[0], bands[band].height * row_bytes);
        progress.advance(static_cast<double>(bands[band].area()));
      });
  stream.end();
}

}  // namespace whorl
