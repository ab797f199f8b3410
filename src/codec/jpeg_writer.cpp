#include <cmath>
#include <cstdlib>
#include <deque>

#include "base/error.hpp"
#include "base/pipeline.hpp"
#include "base/profile.hpp"
#include "codec/image_writers.hpp"
#include "codec/jpeg_errors.hpp"

// Each band is a JPEG of its own, with a restart after every row of blocks. Nothing is carried past a
// restart, so the bands' scans join into one.

namespace whorl {
namespace {

/// Restart markers count from 0 to 7, so after eight rows of blocks the count begins anew.
constexpr std::int64_t restart_cycle_rows = 8 * DCTSIZE;
constexpr std::uint8_t start_of_frame = 0xc0;
constexpr std::uint8_t start_of_scan = 0xda;

std::size_t after_segment(ByteView jpeg, std::size_t at) {
  return at + 2 + (jpeg[at + 2] << 8 | jpeg[at + 3]);
}

std::size_t find_segment(ByteView jpeg, std::uint8_t marker) {
  std::size_t at = 2;
  while (jpeg[at + 1] != marker) at = after_segment(jpeg, at);
  return at;
}

class JpegBandEncoder {
 public:
  JpegBandEncoder(const PixelSource& source, const ImageRequest& request)
      : shape_(source.shape()), request_(request), reader_(source.open_reader()) {}

  /// The band's part of the file.
  void encode(const Region& band, Bytes& part) {
    copy_region(*reader_, shape_, band, pixels_);
    const StageTimer timer(Stage::deflate);
    // Adobe's files count what the ink leaves, and readers expect that.
    if (shape_.is_cmyk) {
      for (std::uint8_t& sample : pixels_) sample = ~sample;
    }
    const bool is_first = band.y == request_.crop.y;
    compress(band.size(), is_first, part);
    if (is_first) {
      const std::size_t height_at = find_segment(part, start_of_frame) + 5;
      part[height_at] = request_.crop.height >> 8;
      part[height_at + 1] = request_.crop.height & 0xff;
    } else {
      part.erase(part.begin(), part.begin() + after_segment(part, find_segment(part, start_of_scan)));
    }
    if (band.bottom() != request_.crop.bottom()) part.back() = JPEG_RST0 + 7;
  }

 private:
  void compress(PixelSize size, bool is_tagged, Bytes& file) {
    JpegErrors errors;
    jpeg_compress_struct jpeg{};
    jpeg.err = &errors;
    unsigned char* memory = nullptr;
    unsigned long memory_size = 0;
    const bool succeeded = errors.succeeds([&] {
      jpeg_create_compress(&jpeg);
      jpeg_mem_dest(&jpeg, &memory, &memory_size);
      describe(jpeg, size);
      jpeg_start_compress(&jpeg, TRUE);
      if (is_tagged && !request_.record.empty())
        jpeg_write_marker(&jpeg, JPEG_COM, bytes_of(request_.record).data(), request_.record.size());
      if (is_tagged && !request_.profile.empty())
        jpeg_write_icc_profile(&jpeg, request_.profile.data(), request_.profile.size());
      for (std::int64_t y = 0; y < size.height; ++y) {
        JSAMPROW row = &pixels_[y * size.width * shape_.channels];
        jpeg_write_scanlines(&jpeg, &row, 1);
      }
      jpeg_finish_compress(&jpeg);
    });
    jpeg_destroy_compress(&jpeg);
    if (!succeeded) fail(Fault::data, "cannot encode a JPEG: {}; write a TIFF", errors.message());
    const std::unique_ptr<unsigned char, decltype(&std::free)> owner(memory, std::free);
    file.assign(memory, memory + memory_size);
  }

  void describe(jpeg_compress_struct& jpeg, PixelSize size) const {
    jpeg.image_width = size.width;
    jpeg.image_height = size.height;
    jpeg.input_components = shape_.channels;
    jpeg.in_color_space = shape_.is_cmyk ? JCS_CMYK : JCS_RGB;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, request_.quality, TRUE);
    jpeg.comp_info[0].h_samp_factor = jpeg.comp_info[0].v_samp_factor = request_.halves_chroma ? 2 : 1;
    jpeg.restart_in_rows = 1;
    if (request_.dpi == 0) return;
    jpeg.write_JFIF_header = TRUE;
    jpeg.density_unit = 1;
    jpeg.X_density = jpeg.Y_density = std::max(std::lround(request_.dpi), 1L);
  }

  ImageShape shape_;
  const ImageRequest& request_;
  std::unique_ptr<PixelReader> reader_;
  Bytes pixels_;
};

}  // namespace

void write_jpeg(const PixelSource& source, const ImageRequest& request, const ByteSink& sink,
                Progress& progress) {
  const Region& crop = request.crop;
  const std::int64_t rows =
      round_up(source.shape().chunk.height, restart_cycle_rows * (request.halves_chroma ? 2 : 1));
  const Pieces bands(whole(crop.size()), {crop.width, rows});
  const int threads =
      affordable_threads(request.threads, bands.count(), 3 * rows * crop.width * source.shape().channels);
  std::deque<JpegBandEncoder> encoders;
  for (int thread = 0; thread < threads; ++thread) encoders.emplace_back(source, request);
  run_pipeline(
      bands.count(), threads,
      [&](int thread, std::int64_t band, Packet& packet) {
        packet.resize(1);
        encoders[thread].encode(bands[band].inside(crop), packet.blocks[0]);
      },
      [&](std::int64_t band, const Packet& packet) {
        const StageTimer timer(Stage::write);
        sink(packet.blocks[0]);
        progress.advance(static_cast<double>(bands[band].area()));
      });
}

}  // namespace whorl
