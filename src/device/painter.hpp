#pragma once

#include "device/queue.hpp"
#include "image/pixel_source.hpp"

namespace whorl {

/// A source whose pixels come from kernels.
class Painter : public PixelSource {
 public:
  Painter(Device device, const ImageShape& shape) : device_(std::move(device)), shape_(shape) {}

  [[nodiscard]] const ImageShape& shape() const final { return shape_; }
  [[nodiscard]] std::unique_ptr<PixelReader> open_reader() const final;
  /// Each launch has a fixed cost, so fewer are better.
  [[nodiscard]] std::int64_t chunks_per_read() const override { return 4; }
  /// The most pixels that one `paint` should get on a GPU, unless a chunk has more.
  [[nodiscard]] virtual std::int64_t pixels_per_paint() const { return std::int64_t{1} << 23; }
  /// A CPU is best served by regions that stay in its cache.
  [[nodiscard]] std::int64_t pixels_per_batch() const final {
    return device_.info().works_beside_host() ? pixels_per_paint() : 0;
  }
  /// `paint` gets only regions whose x is a multiple of this.
  [[nodiscard]] virtual std::int64_t column_step() const { return 1; }
  [[nodiscard]] const Device& device() const { return device_; }

  /// Where a region lies in the buffer that it was painted into.
  struct Painted {
    const Buffer& image;
    std::size_t stride = 0;
    /// The bytes of each row that come before the region's.
    std::size_t lead = 0;
  };
  /// Paints any region into the queue's result buffer.
  Painted paint_region(Queue& queue, const Region& region) const;

  /// Enqueues the kernels that fill `image` with a region. Its width is a multiple of 16, and may pass
  /// the image's edge. Many threads call this at once.
  virtual void paint(Queue& queue, const Region& region, const Buffer& image) const = 0;

 private:
  Device device_;
  ImageShape shape_;
};

/// The same pixels, from a source that deflates them on their device if its tuning asks for that and samples
/// show that it does about as well as the host. Where it does not, the context and the profile get the
/// reason, once.
std::shared_ptr<const PixelSource> with_encoder(std::shared_ptr<const PixelSource> painter,
                                                const Device& device);

}  // namespace whorl
