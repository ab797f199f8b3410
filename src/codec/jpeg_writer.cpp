#include <cmath>
#include <cstdlib>
#include <deque>

#include "base/error.hpp"
#include "base/pipeline.hpp"
#include "base/profile.hpp"
#include "codec/image_writers.hpp"
#include "codec/jpeg_encoder.hpp"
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
      : shape_(source.shape()), request_(request), reader_(source.open_reader()), encoder_(shape_, request) {}

  /// The band's part of the file.
  void encode(const Region& band, Bytes& part) {
    const PixelView view = copy_region(*reader_, shape_, band, pixels_);
    // Adobe's files count what the ink leaves, and readers expect that.
    if (shape_.is_cmyk) {
      for (std::uint8_t& sample : pixels_) sample = ~sample;
    }
    const bool is_first = band.y == request_.crop.y;
    encoder_.encode(view, band.size(), is_first ? JpegEncoder::Use::first_band : JpegEncoder::Use::band,
                    part);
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
  ImageShape shape_;
  const ImageRequest& request_;
  std::unique_ptr<PixelReader> reader_;
  JpegEncoder encoder_;
  Bytes pixels_;
};

}  // namespace

void write_jpeg(const PixelSource& source, const ImageRequest& request, const ByteSink& sink,
                Progress& progress) {
  const Region& crop = request.crop;
  const std::int64_t rows =
      round_up(source.shape().chunk.height, restart_cycle_rows * (request.halves_chroma ? 2 : 1));
  const Pieces bands(whole(crop.size()), {crop.width, rows});
  const Context context =
      affordable(progress.context(), bands.count(), 3 * rows * crop.width * source.shape().channels);
  std::deque<JpegBandEncoder> encoders;
  for (int thread = 0; thread < context.threads; ++thread) encoders.emplace_back(source, request);
  run_pipeline(
      context, *request.ranks, bands.count(),
      [&](int thread, std::int64_t band, Packet& packet) {
        packet.resize(1);
        encoders[thread].encode(bands[band].inside(crop), packet.blocks[0]);
      },
      [&](std::int64_t band, const Packet& packet) {
        const StageTimer timer(Stage::write);
        sink(packet.parcel(0));
        progress.advance(static_cast<double>(bands[band].area()));
      });
}

}  // namespace whorl
