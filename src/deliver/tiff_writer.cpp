#include "deliver/format_writers.hpp"

#include "base/profile.hpp"
#include "deliver/tiff_stream.hpp"
#include "image/chunk_encoder.hpp"

namespace whorl {
namespace {

/// For the compressions that are not deflate's.
class WidePaneEncoder final : public PieceEncoder {
 public:
  WidePaneEncoder(const PixelSource& source, const ImageShape& shape, const ImageRequest& request,
                  TiffCompression compression)
      : source_(source),
        reader_(source.open_reader()),
        panes_(shape, TiffCoding::of(compression, false), request) {}

  PixelReader& reader() override { return *reader_; }
  std::uint32_t encode(const Region& piece, Bytes& encoded) override {
    panes_.encode(copy_region(*reader_, source_.shape(), piece, pixels_), piece.size(), encoded);
    return 0;
  }

 private:
  const PixelSource& source_;
  std::unique_ptr<PixelReader> reader_;
  TiffPaneEncoder panes_;
  Bytes pixels_;
};

Compression deflate_level(const ImageRequest& request, TiffCompression compression) {
  return compression == TiffCompression::deflate ? request.compression : Compression::none;
}

}  // namespace

std::unique_ptr<PieceEncoder> wide_pane_encoder(const PixelSource& source, const ImageShape& shape,
                                                const ImageRequest& request, TiffCompression compression) {
  if (compression == TiffCompression::deflate || compression == TiffCompression::none)
    return std::make_unique<ChunkEncoder>(source, shape.chunk, deflate_level(request, compression));
  return std::make_unique<WidePaneEncoder>(source, shape, request, compression);
}

PaneEncoder tiff_pane_encoder(const ImageShape& shape, TiffCoding coding, const ImageRequest& request) {
  return [panes = std::make_shared<TiffPaneEncoder>(shape, coding, request)](
             PixelView pixels, PixelSize size, Bytes& encoded) { panes->encode(pixels, size, encoded); };
}

void write_tiff(const PixelSource& source, const ImageRequest& request, TiffCompression compression,
                SharedFile& file, Progress& progress) {
  const ImageShape shape = source.shape().with_size(request.crop.size());
  const Pieces panes(whole(shape.size), shape.chunk);
  BatchEncoder encoder(source, request.crop, {shape.chunk}, deflate_level(request, compression),
                       affordable(progress.context(), panes.count(), 5 * shape.chunk_bytes()),
                       [&] { return wide_pane_encoder(source, shape, request, compression); });

  TiffStream stream(file, worst_tiff_size(shape, compression));
  stream.begin_page(shape, request, TiffCoding::of(compression, false));
  // A copied pane takes less time than passing it between threads, so a step is several.
  const Pieces batches(
      whole(shape.size),
      encoder.batch_for(
          shape.size,
          std::clamp<std::int64_t>(std::min<std::int64_t>(16, panes.count() / 8) / encoder.threads(), 1, 8)));
  run_pipeline(
      encoder.context(), *request.ranks, batches.count(),
      [&](int thread, std::int64_t step, Packet& packet) {
        encoder.encode(thread, batches[step].inside(request.crop), packet);
      },
      [&](std::int64_t step, const Packet& packet) {
        const StageTimer timer(Stage::write);
        std::int64_t index = panes.index_at(batches[step].x, batches[step].y);
        for (std::size_t pane = 0; pane < packet.blocks.size(); ++pane)
          stream.add(index++, packet.parcel(pane));
        progress.advance(static_cast<double>(batches[step].area()));
      });
  stream.end_page();
}

void write_pyramid_tiff(const PendingImage& pending, const ImageShape& format, TiffCompression compression,
                        SharedFile& file, Progress& progress) {
  const TiffCoding coding = TiffCoding::of(compression, true);
  ImageShape shape = format;
  shape.size = pending.request.crop.size();
  shape.chunk = {pyramid_pane_side, pyramid_pane_side};
  // The levels of a thin image only halve.
  TiffStream stream(file, 2 * worst_tiff_size(shape, compression));
  const PyramidFormat pyramid{{pyramid_pane_side, 0},
                              pyramid_pane_side,
                              [&] { return tiff_pane_encoder(shape, coding, pending.request); },
                              [&](const ImageRequest& request) {
                                shape.size = request.crop.size();
                                stream.begin_page(shape, request, coding);
                              },
                              [&](std::int64_t column, std::int64_t row, const Parcel& bytes) {
                                stream.add(row * ceil_div(shape.size.width, pyramid_pane_side) + column,
                                           bytes);
                              }};
  WorkFolder work(*pending.request.ranks, file.name(), "");
  write_pyramid(pending, pyramid, work, file.name(), progress);
  stream.end_page();
}

}  // namespace whorl
