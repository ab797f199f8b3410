#include "stitch/tiff_writer.hpp"

#include <tiffio.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <deque>

#include "base/error.hpp"
#include "base/pipeline.hpp"
#include "base/profile.hpp"
#include "image/chunk_encoder.hpp"

namespace whorl {
namespace {

/// A TIFF file whose tiles come already encoded.
class TiffStream {
 public:
  TiffStream(File& file, bool big) : file_(file) {
    const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(TIFFOpenOptionsAlloc(),
                                                                                   TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), record_error, this);
    errno = 0;
    tiff_.reset(TIFFFdOpenExt(file.descriptor(), file.name().c_str(), big ? "w8" : "w", options.get()));
    require(tiff_ != nullptr);
  }

  void describe(const ImageShape& shape, Compression compression) {
    set(TIFFTAG_IMAGEWIDTH, shape.size.width);
    set(TIFFTAG_IMAGELENGTH, shape.size.height);
    set(TIFFTAG_TILEWIDTH, shape.chunk.width);
    set(TIFFTAG_TILELENGTH, shape.chunk.height);
    set(TIFFTAG_BITSPERSAMPLE, 8);
    set(TIFFTAG_SAMPLESPERPIXEL, shape.channels);
    set(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
    set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    set(TIFFTAG_COMPRESSION, compression == Compression::none ? COMPRESSION_NONE : COMPRESSION_ADOBE_DEFLATE);
    const std::uint16_t alpha = EXTRASAMPLE_UNASSALPHA;
    if (shape.channels == 4) require(TIFFSetField(tiff_.get(), TIFFTAG_EXTRASAMPLES, 1, &alpha) == 1);
  }

  void add(std::int64_t tile, ByteView encoded) {
    const StageTimer timer(Stage::write);
    errno = 0;
    require(TIFFWriteRawTile(tiff_.get(), tile, const_cast<std::uint8_t*>(encoded.data()),
                             std::ssize(encoded)) == std::ssize(encoded));
  }

  void end() {
    errno = 0;
    require(TIFFWriteDirectory(tiff_.get()) == 1);
  }

 private:
  static int record_error(TIFF* /*tiff*/, void* self, const char* /*module*/, const char* format,
                          va_list values) {
    auto& stream = *static_cast<TiffStream*>(self);
    stream.error_number_ = errno;
    static_cast<void>(std::vsnprintf(stream.message_.data(), stream.message_.size(), format, values));
    return 1;
  }

  void set(std::uint32_t tag, std::int64_t value) {
    require(TIFFSetField(tiff_.get(), tag, static_cast<std::uint32_t>(value)) == 1);
  }

  void require(bool succeeded) const {
    if (succeeded) return;
    if (error_number_ != 0) throw file_error("write", file_.name(), error_number_);
    fail(Fault::data, "cannot write '{}': {}; check the disk, or try PNG", file_.name().string(),
         message_.data());
  }

  File& file_;
  int error_number_ = 0;
  std::array<char, 256> message_{};
  /// TIFFCleanup leaves the descriptor to its owner.
  std::unique_ptr<TIFF, decltype(&TIFFCleanup)> tiff_{nullptr, TIFFCleanup};
};

}  // namespace

void write_tiff(const PixelSource& source, const ImageRequest& request, File& file, Progress& progress) {
  const ImageShape shape = shape_with_wide_chunks(request.crop.size(), source.shape().channels);
  const Pieces tiles(whole(shape.size), shape.chunk);
  const auto threads = static_cast<int>(std::min<std::int64_t>(request.threads, tiles.count()));
  std::deque<ChunkEncoder> encoders;
  for (int thread = 0; thread < threads; ++thread)
    encoders.emplace_back(source, shape.chunk, request.compression);

  const std::uint64_t worst_size = tiles.count() * deflate_bound(shape.chunk_bytes());
  TiffStream stream(file, worst_size >= 0xffff0000U);
  stream.describe(shape, request.compression);
  // A copied tile takes less time than passing it between threads, so a step is several.
  const std::int64_t batch =
      std::clamp<std::int64_t>(std::min<std::int64_t>(16, tiles.count() / 8) / threads, 1, 8);
  run_pipeline(
      ceil_div(tiles.count(), batch), threads,
      [&](int thread, std::int64_t step, Packet& packet) {
        packet.resize(std::min(batch, tiles.count() - step * batch));
        std::int64_t index = step * batch;
        for (Bytes& block : packet.blocks) {
          const Region tile = tiles[index++];
          encoders[thread].encode({request.crop.x + tile.x, request.crop.y + tile.y, tile.width, tile.height},
                                  block);
        }
      },
      [&](std::int64_t step, const Packet& packet) {
        std::int64_t index = step * batch;
        for (const Bytes& block : packet.blocks) {
          stream.add(index, block);
          progress.advance(static_cast<double>(tiles[index++].area()));
        }
      });
  stream.end();
}

}  // namespace whorl
