#include "deliver/format_writers.hpp"

#include <deque>

#include "base/profile.hpp"
#include "deliver/tiff_stream.hpp"

namespace whorl {
namespace {

/// A reader holds a whole strip. Lower ones would have a store's chunks inflated several times.
constexpr std::int64_t most_strip_bytes = 32 << 20;

/// One thread's way from a source to strips.
class StripEncoder {
 public:
  StripEncoder(const PixelSource& source, const ImageRequest& request, TiffCoding coding)
      : source_(source), request_(request), coding_(coding), reader_(source.open_reader()) {}

  void encode(const Region& strip, Bytes& encoded) {
    // The last strip has only the rows that are left.
    if (!panes_ || strip.size() != shape_.chunk) {
      shape_.chunk = strip.size();
      panes_.emplace(shape_, coding_, request_);
    }
    reader_->expect(strip);
    panes_->encode(copy_region(*reader_, source_.shape(), strip, pixels_), strip.size(), encoded);
  }

 private:
  const PixelSource& source_;
  const ImageRequest& request_;
  TiffCoding coding_;
  std::unique_ptr<PixelReader> reader_;
  ImageShape shape_ = source_.shape();
  std::optional<TiffPaneEncoder> panes_;
  Bytes pixels_;
};

}  // namespace

void write_tiff_in_strips(const PixelSource& source, const ImageRequest& request, TiffCompression compression,
                          SharedFile& file, Progress& progress) {
  ImageShape shape = source.shape().with_size(request.crop.size());
  shape.chunk.width = shape.size.width;
  const std::int64_t fewest_rows = compression == TiffCompression::jpeg ? 8 : 1;
  while (shape.chunk.height > fewest_rows && shape.chunk_bytes() > most_strip_bytes) shape.chunk.height /= 2;
  const Pieces strips(whole(shape.size), shape.chunk);
  TiffCoding coding = TiffCoding::of(compression, false);
  coding.has_strips = true;
  const Context context = affordable(progress.context(), strips.count(), 5 * shape.chunk_bytes());
  std::deque<StripEncoder> encoders;
  for (int thread = 0; thread < context.threads; ++thread) encoders.emplace_back(source, request, coding);

  TiffStream stream(file, worst_tiff_size(shape, compression));
  stream.begin_page(shape, request, coding);
  run_pipeline(
      context, *request.ranks, strips.count(),
      [&](int thread, std::int64_t step, Packet& packet) {
        packet.resize(1);
        encoders[thread].encode(strips[step].inside(request.crop), packet.blocks[0]);
      },
      [&](std::int64_t step, const Packet& packet) {
        const StageTimer timer(Stage::write);
        stream.add(step, packet.parcel(0));
        progress.advance(static_cast<double>(strips[step].area()));
      });
  stream.end_page();
}

}  // namespace whorl
