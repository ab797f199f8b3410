#include "deliver/writer.hpp"

#include "base/error.hpp"
#include "base/profile.hpp"
#include "deliver/formats/tiff_stream.hpp"
#include "image/chunk_encoder.hpp"

namespace whorl {
namespace {

constexpr std::int64_t pyramid_pane_side = 256;
/// A reader holds a whole strip. Lower ones would have a store's chunks inflated several times.
constexpr std::int64_t most_strip_bytes = 32 << 20;
/// libtiff keeps 16 bytes for each in memory.
constexpr std::int64_t most_tiff_panes = 40'000'000;

/// The request must outlive it.
PaneEncoder tiff_pane_encoder(const ImageShape& shape, TiffCoding coding, const ImageRequest& request) {
  return [panes = std::make_shared<TiffPaneEncoder>(shape, coding, request)](
             PixelView pixels, PixelSize size, Bytes& encoded) { panes->encode(pixels, size, encoded); };
}

/// For strips, and for the compressions that are not deflate's.
class WidePaneEncoder final : public PieceEncoder {
 public:
  WidePaneEncoder(const PixelSource& source, const ImageShape& shape, TiffCoding coding,
                  const ImageRequest& request)
      : source_(source), reader_(source.open_reader()), shape_(shape), coding_(coding), request_(request) {}

  PixelReader& reader() override { return *reader_; }
  std::uint32_t encode(const Region& piece, Bytes& encoded) override {
    // The last strip has only the rows that are left.
    const PixelSize pane = coding_.has_strips ? piece.size() : shape_.chunk;
    if (std::exchange(shape_.chunk, pane) != pane || !encode_)
      encode_ = tiff_pane_encoder(shape_, coding_, request_);
    if (coding_.has_strips) reader_->expect(piece);
    encode_(copy_region(*reader_, source_.shape(), piece, pixels_), piece.size(), encoded);
    return 0;
  }

 private:
  const PixelSource& source_;
  std::unique_ptr<PixelReader> reader_;
  ImageShape shape_;
  TiffCoding coding_;
  const ImageRequest& request_;
  PaneEncoder encode_;
  Bytes pixels_;
};

/// A store's chunks are copied as they are where they fit.
void write_tiff(const PixelSource& source, const ImageRequest& request, TiffCoding coding, SharedFile& file,
                Progress& progress) {
  ImageShape shape = source.shape().with_size(request.crop.size());
  if (coding.has_strips) shape.chunk.width = shape.size.width;
  const std::int64_t fewest_rows = coding.compression == TiffCompression::jpeg ? 8 : 1;
  while (shape.chunk.height > fewest_rows && shape.chunk_bytes() > most_strip_bytes) shape.chunk.height /= 2;
  const Pieces panes(whole(shape.size), shape.chunk);
  const bool has_chunks = !coding.has_strips && (coding.compression == TiffCompression::deflate ||
                                                 coding.compression == TiffCompression::none);
  const Context context = affordable(progress.context(), panes.count(), 5 * shape.chunk_bytes());
  BatchEncoder encoder =
      has_chunks ? chunk_batches(source, request.crop, shape.chunk, request.compression, context)
                 : BatchEncoder(source, request.crop, {shape.chunk}, Compression::none, context, [&] {
                     return std::make_unique<WidePaneEncoder>(source, shape, coding, request);
                   });
  TiffStream stream(file, worst_tiff_size(shape, coding.compression));
  stream.begin_page(shape, request, coding);
  // A copied pane takes less time than passing it between threads, so a step is several.
  const std::int64_t least = std::clamp<std::int64_t>(
      std::min<std::int64_t>(16, panes.count() / 8) / encoder.threads(), 1, coding.has_strips ? 1 : 8);
  const Pieces batches(whole(shape.size), encoder.batch_for(*request.ranks, shape.size, least));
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

/// A page for each level.
class TiffLevels final : public PaneSink {
 public:
  TiffLevels(const PendingImage& pending, const ImageShape& shape, TiffCoding coding, const Path& target)
      : PaneSink(pending.request, &pending.converter, {{pyramid_pane_side, pyramid_pane_side}, 0},
                 pyramid_pane_side),
        shape_(shape),
        coding_(coding),
        is_durable_(pending.is_durable),
        file_(pending.ranks(), pending.work.stand_in_for(target), target),
        // The levels of a thin image only halve.
        stream_(file_, 2 * worst_tiff_size(shape, coding.compression)) {}

  [[nodiscard]] PaneEncoder encoder() const override { return tiff_pane_encoder(shape_, coding_, request); }
  void begin_level(int /*level*/, PixelSize size) override {
    shape_.size = size;
    stream_.begin_page(shape_, request, coding_);
    request.dpi /= 2;
    request.record = {};
  }
  void take(std::int64_t column, std::int64_t row, const Parcel& encoded) override {
    stream_.add(row * ceil_div(shape_.size.width, pyramid_pane_side) + column, encoded);
  }
  void finish() override {
    stream_.end_page();
    file_.close(is_durable_);
  }

 private:
  ImageShape shape_;
  TiffCoding coding_;
  bool is_durable_;
  SharedFile file_;
  TiffStream stream_;
};

/// It is a BigTIFF if it could pass 4 GiB.
class TiffWriter final : public Writer {
 public:
  explicit TiffWriter(const Order& order)
      : Writer(order, {.has_16_bits = !is_lossy(order.values),
                       .has_alpha = !is_lossy(order.values),
                       .has_inks = true,
                       .has_levels = order.values.get(pyramid_option)}),
        has_strips_(order.values.get(tiff_layout_option) == TiffLayout::strips) {
    Compression& level = delivery.output.compression;
    compression_ =
        order.values.find(tiff_compression_option)
            .value_or(level == Compression::none ? TiffCompression::none : TiffCompression::deflate);
    if (compression_ == TiffCompression::none || level == Compression::none)
      level = compression_ == TiffCompression::deflate ? Compression::fast : Compression::none;
    if (has_strips_) order.values.refuse({pyramid_option}, "with --tiff-layout strips");
    if (!delivery.panels.empty()) order.values.refuse({pyramid_option}, "with --panels");
    const std::int64_t widest =
        delivery.panels.empty() ? delivery.shape.size.width : delivery.panels.front().length;
    if (has_strips_ && compression_ == TiffCompression::jpeg && widest > max_jpeg_side)
      fail(Fault::usage,
           "strips of JPEG may be {} pixels wide, and these are {}; use tiles, or another --tiff-compression",
           max_jpeg_side, widest);
  }

  static bool is_lossy(const OptionValues& values) {
    return values.get(tiff_compression_option) == TiffCompression::jpeg;
  }

  [[nodiscard]] Costs costs(bool has_depths) const override {
    Costs costs = Writer::costs(has_depths);
    const bool is_pyramid = delivery.format.has_levels;
    if (is_pyramid) costs.piece = {pyramid_pane_side, pyramid_pane_side};
    costs.size_of =
        size_under([=, shape = in_panes(costs.piece), coding = TiffCoding::of(compression_, is_pyramid)](
                       const ImageRequest& own) { return tiff_pane_encoder(shape, coding, own); },
                   request());
    costs.is_lossy = compression_ == TiffCompression::jpeg;
    costs.bytes_per_place = 12;
    return costs;
  }

  void write(const PendingImage& pending) const override {
    TiffCoding coding = TiffCoding::of(compression_, false);
    coding.has_strips = has_strips_;
    write_files(pending, [&](const PendingImage& part, std::size_t /*panel*/, SharedFile& file) {
      write_tiff(*part.converted(), part.request, coding, file, part.progress);
    });
  }

  [[nodiscard]] std::unique_ptr<PaneSink> open_levels(const PendingImage& pending) const override {
    return std::make_unique<TiffLevels>(pending, in_panes({pyramid_pane_side, pyramid_pane_side}),
                                        TiffCoding::of(compression_, true), delivery.output.path);
  }

  [[nodiscard]] PaneEncoder sharing_encoder(const SharedPanes& panes,
                                            const ImageRequest& request) const override {
    if (has_strips_ || !delivery.panels.empty()) return nullptr;
    if (panes.panes_in(0).area() > most_tiff_panes)
      fail(Fault::usage, "a TIFF may have {} tiles, and this one would have {}; write a store or a page",
           most_tiff_panes, panes.panes_in(0).area());
    return tiff_pane_encoder(in_panes(panes.pane), TiffCoding::of(compression_, true), request);
  }

  void write_shared(DistinctPanes& distinct, WorkFolder& work) const override {
    const SharedPanes& panes = distinct.panes();
    ImageShape shape = in_panes(panes.pane);
    ImageRequest page = request();
    SharedFile file(one_rank(), work.stand_in_for(delivery.output.path), delivery.output.path);
    TiffStream stream(file, 2 * worst_tiff_size(shape, compression_));
    std::vector<TiffStream::Stored> stored;
    for (int level = 0; level < distinct.levels(); ++level) {
      shape.size = panes.size_of(level);
      stream.begin_page(shape, page, TiffCoding::of(compression_, true));
      const std::vector<int> numbers = distinct.make(
          level, [&](int /*number*/, const Bytes& encoded) { stored.push_back(stream.store(encoded)); });
      const PixelSize count = panes.panes_in(level);
      for (std::int64_t row = 0; row < count.height; ++row) {
        distinct.context().throw_if_stopped();
        std::int64_t index = row * count.width;
        for (const int kind : panes.kinds_in_row(level, {0, row}, count.width))
          stream.share(index++, stored.at(numbers.at(kind)));
      }
      page.dpi /= panes.side;
      page.record = {};
    }
    stream.end_page();
    file.close(false);
  }

 private:
  [[nodiscard]] ImageShape in_panes(PixelSize pane) const {
    ImageShape shape = delivery.shape;
    shape.chunk = pane;
    return shape;
  }

  bool has_strips_;
  TiffCompression compression_ = TiffCompression::deflate;
};

}  // namespace

FileFormat tiff_files() {
  const auto options = [](const OptionValues& values) {
    const Options own = {pyramid_option, tiff_compression_option, tiff_layout_option, panels_option,
                         overlap_option, equal_panels_option,     marks_option};
    return press_options() + own + (TiffWriter::is_lossy(values) ? Options{quality_option} : Options());
  };
  return {{".tif", ".tiff"}, options, make_writer<TiffWriter>};
}

}  // namespace whorl
