#include "device/painter.hpp"

#include <fmt/format.h>

#include <cmath>
#include <mutex>

#include "base/profile.hpp"
#include "device/deflate_queue.hpp"

namespace whorl {
namespace {

constexpr std::int64_t largest_piece_bytes = std::int64_t{32} << 20;
constexpr double tolerated_growth = 1.25;

/// A few rows of some pieces, spread evenly. They depend on nothing else, so all ranks come to the same code.
std::vector<Region> samples_of(const Region& area, PixelSize piece) {
  const std::int64_t width = std::min(piece.width, area.width);
  const std::int64_t rows = std::clamp<std::int64_t>(area.area() / 400, 1 << 13, 1 << 20) / width + 1;
  const std::int64_t count = std::clamp<std::int64_t>(rows / 4, 1, 16);
  const std::int64_t height = std::min({rows / count, piece.height, area.height});
  std::vector<Region> samples;
  for (std::int64_t index = 0; index < count; ++index) {
    // Steps of the golden ratio keep out of step with any pattern.
    const double across = std::fmod(0.5 + 0.618034 * static_cast<double>(index), 1);
    samples.push_back(Region{std::llround(across * static_cast<double>(area.width - width)),
                             (2 * index + 1) * (area.height - height) / (2 * count), width, height}
                          .inside(area));
  }
  return samples;
}

class DeviceDeflater final : public OwnDeflater {
 public:
  DeviceDeflater(const Painter& painter, const Region& area, const Packing& packing)
      : painter_(painter),
        packing_(packing),
        program_(build_deflate_program(painter.device(), painter.shape(), packing.is_png_rows)) {
    DeflateQueue queue(painter, program_, packing.is_png_rows);
    const std::vector<Region> samples = samples_of(area, packing.piece);
    queue.load(samples, {packing.piece.width, samples.front().height});
    const SymbolCounts counts = queue.count_symbols();
    const auto pixels = static_cast<double>(samples.front().area() * std::ssize(samples));
    double host_bytes = 0;
    Deflater on_host(Compression::fast);
    for (const ByteView bytes : queue.plain_pieces())
      host_bytes += static_cast<double>(on_host.piece(bytes).size());
    const kernel::DeflateCode code = deflate_code_for(counts, packing.is_png_rows);
    code_ = painter.device().upload(std::vector{code});
    bytes_per_pixel_ = coded_bytes(counts, code) / pixels +
                       code.header_bits / 8.0 / static_cast<double>(packing.piece.area());
    growth_ = bytes_per_pixel_ * pixels / host_bytes;
  }

  /// Of the samples, against the host's encoder.
  [[nodiscard]] double growth() const { return growth_; }

  [[nodiscard]] std::int64_t pixels_per_batch() const override {
    return painter_.device().info().batch_bytes() / painter_.shape().pixel_bytes();
  }
  [[nodiscard]] int threads(int available) const override {
    return std::min(available, std::max(painter_.device().info().feeding_threads(available), 2));
  }
  [[nodiscard]] double bytes_per_pixel() const override { return bytes_per_pixel_; }
  [[nodiscard]] EncodeBatch open() const override {
    return [this, queue = std::make_shared<DeflateQueue>(painter_, program_, packing_.is_png_rows)](
               Batch batch, Packet& packet) {
      queue->load(batch, packing_.piece);
      queue->deflate(code_, packet);
    };
  }

 private:
  const Painter& painter_;
  Packing packing_;
  Program program_;
  Buffer code_;
  double growth_ = 0;
  double bytes_per_pixel_ = 0;
};

class DeviceEncodedSource final : public PixelSource {
 public:
  DeviceEncodedSource(std::shared_ptr<const PixelSource> source, Context context)
      : source_(std::move(source)), context_(std::move(context)) {}

  [[nodiscard]] const ImageShape& shape() const override { return source_->shape(); }
  [[nodiscard]] std::int64_t chunks_per_read() const override { return source_->chunks_per_read(); }
  [[nodiscard]] std::int64_t pixels_per_batch() const override { return source_->pixels_per_batch(); }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const override { return source_->open_reader(); }

  [[nodiscard]] std::shared_ptr<const OwnDeflater> own_deflater(const Region& area, const Packing& packing,
                                                                Compression compression) const override {
    const auto* painter = dynamic_cast<const Painter*>(source_.get());
    if (compression != Compression::fast)
      return on_host("the device offers only deflate, as --compression fast");
    if (painter == nullptr) return on_host("this job's pixels are finished on the host");
    if (packing.piece.area() * shape().pixel_bytes() > largest_piece_bytes)
      return on_host("the rows are too long for the device");
    const std::lock_guard lock(mutex_);
    if (!last_ || area != last_area_ || packing != last_packing_)
      last_ = std::make_shared<DeviceDeflater>(*painter, area, packing);
    last_area_ = area;
    last_packing_ = packing;
    const std::string sizes =
        fmt::format("samples take {:.2f} times the host's bytes on the device", last_->growth());
    if (last_->growth() > tolerated_growth) return on_host(sizes);
    note_in_profile("encoder: device; " + sizes);
    return last_;
  }

 private:
  [[nodiscard]] std::shared_ptr<const OwnDeflater> on_host(const std::string& reason) const {
    if (note_in_profile("encoder: host, because " + reason))
      context_.note("note: the host encodes, because " + reason);
    return nullptr;
  }

  std::shared_ptr<const PixelSource> source_;
  Context context_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const DeviceDeflater> last_;
  mutable Region last_area_;
  mutable Packing last_packing_;
};

}  // namespace

std::shared_ptr<const PixelSource> with_encoder(std::shared_ptr<const PixelSource> painter,
                                                const Device& device) {
  const Encoder encoder = device.tuning().encoder;
  if (device.encodes()) return std::make_shared<DeviceEncodedSource>(std::move(painter), device.context());
  note_in_profile(encoder == Encoder::host ? "encoder: host, as asked"
                                           : "encoder: host, because the device is a CPU");
  return painter;
}

}  // namespace whorl
