#include <array>
#include <utility>

#include "base/pipeline.hpp"
#include "base/profile.hpp"
#include "codec/image_writers.hpp"
#include "image/batch_encoder.hpp"

namespace whorl {
namespace {

constexpr std::int64_t band_byte_limit = std::int64_t{100} << 20;
constexpr std::uint8_t sub_filter = 1;

/// PNG's Sub filter for all but a row's first pixel.
[[gnu::target_clones("avx2", "default")]] void subtract_left(const std::uint8_t* __restrict row,
                                                             std::size_t size, std::size_t step,
                                                             std::uint8_t* __restrict out) {
  for (std::size_t at = step; at < size; ++at) out[at] = row[at] - row[at - step];
}

/// The same for 16 bits, whose high byte goes first. The filter treats both bytes alike, so it may come
/// before the swap.
[[gnu::target_clones("avx2", "default")]] void subtract_left_and_swap(const std::uint8_t* __restrict row,
                                                                      std::size_t size, std::size_t step,
                                                                      std::uint8_t* __restrict out) {
  for (std::size_t at = step; at < size; at += 2) {
    out[at] = row[at + 1] - row[at + 1 - step];
    out[at + 1] = row[at] - row[at - step];
  }
}

/// One thread's way from a source to deflated rows.
class BandEncoder final : public PieceEncoder {
 public:
  BandEncoder(const PixelSource& source, Compression compression)
      : pixel_bytes_(source.shape().pixel_bytes()),
        is_deep_(source.shape().bits == 16),
        widest_read_(source.shape().chunk.width * source.chunks_per_read()),
        reader_(source.open_reader()),
        deflater_(compression) {}

  PixelReader& reader() override { return *reader_; }

  std::uint32_t encode(const Region& band, Bytes& encoded) override {
    const std::size_t step = pixel_bytes_;
    const std::size_t stride = band.width * step + 1;
    rows_.resize(stride * band.height);
    left_.assign(band.height * step, 0);
    const Pieces pieces(band, {widest_read_, band.bottom()});
    for (std::int64_t index = 0; index < pieces.count(); ++index) {
      const Region piece = pieces[index];
      const PixelView view = reader_->read(piece);
      const StageTimer timer(Stage::filter);
      const std::size_t size = piece.width * step;
      for (std::int64_t y = 0; y < piece.height; ++y) {
        const std::size_t row = piece.y - band.y + y;
        rows_[row * stride] = sub_filter;
        std::uint8_t* out = &rows_[row * stride + 1 + (piece.x - band.x) * step];
        (is_deep_ ? subtract_left_and_swap : subtract_left)(view.row(y), size, step, out);
        for (std::size_t byte = 0; byte < step; ++byte) {
          out[is_deep_ ? byte ^ 1 : byte] =
              view.row(y)[byte] - std::exchange(left_[row * step + byte], view.row(y)[size - step + byte]);
        }
      }
    }
    const ByteView deflated = deflater_.piece(rows_);
    const StageTimer timer(Stage::filter);
    encoded.assign(deflated.begin(), deflated.end());
    return adler32_of(rows_);
  }

 private:
  int pixel_bytes_;
  bool is_deep_;
  std::int64_t widest_read_;
  std::unique_ptr<PixelReader> reader_;
  Deflater deflater_;
  Bytes rows_;
  /// The last pixel so far of each row.
  Bytes left_;
};

}  // namespace

void write_deflated_rows(const PixelSource& source, const ImageRequest& request, const ByteSink& sink,
                         Progress& progress) {
  write_wrapped_rows(
      source, request, [](Bytes& /*part*/) {}, sink, progress);
}

void write_wrapped_rows(const PixelSource& source, const ImageRequest& request, void (*wrap)(Bytes&),
                        const ByteSink& sink, Progress& progress) {
  const ImageShape& shape = source.shape();
  const std::int64_t row_bytes = request.crop.width * shape.pixel_bytes() + 1;
  std::int64_t rows = shape.chunk.height;
  while (rows > 1 && rows * row_bytes > band_byte_limit) rows /= 2;
  const Region& crop = request.crop;
  const PixelSize band{crop.width, rows};
  // A band that does not compress lives three times: plain, deflated, and waiting to be written.
  BatchEncoder encoder(source, crop, {band, true}, request.compression,
                       affordable(progress.context(), ceil_div(crop.height, rows) + 1, 3 * rows * row_bytes),
                       [&] { return std::make_unique<BandEncoder>(source, request.compression); });
  // Bands end where the source's chunks do, so a first one that is cut short is a batch of its own.
  const std::int64_t lead = std::min(round_up(crop.y, rows) - crop.y, crop.height);
  const std::int64_t batch_rows = encoder.batch_for(*request.ranks, crop.size()).height;
  const auto batch_at = [&](std::int64_t step) {
    const std::int64_t top = crop.y + lead + (lead > 0 ? step - 1 : step) * batch_rows;
    return intersection(crop, {crop.x, top, crop.width, batch_rows});
  };

  const auto put = [&](ByteView bytes) {
    Bytes part(bytes.begin(), bytes.end());
    wrap(part);
    sink(ByteView(part));
  };
  put(zlib_header);
  std::uint32_t adler = 1;
  run_pipeline(
      encoder.context(), *request.ranks, (lead > 0 ? 1 : 0) + ceil_div(crop.height - lead, batch_rows),
      [&](int thread, std::int64_t step, Packet& packet) {
        encoder.encode(thread, batch_at(step), packet);
        for (Bytes& part : packet.blocks) wrap(part);
      },
      [&](std::int64_t step, const Packet& packet) {
        const StageTimer timer(Stage::write);
        const Pieces bands(whole(batch_at(step).size()), band);
        for (std::int64_t index = 0; index < bands.count(); ++index) {
          adler = joined_adler32(adler, packet.checksums[index], bands[index].height * row_bytes);
          sink(packet.parcel(index));
          progress.advance(static_cast<double>(bands[index].area()));
        }
      });
  put(zlib_ending(adler));
}

}  // namespace whorl
