#include "device/painter.hpp"

#include "base/profile.hpp"

namespace whorl {
namespace {

class PainterReader final : public PixelReader {
 public:
  explicit PainterReader(const Painter& painter) : painter_(painter), queue_(painter.device()) {}

  void expect(const Region& region) override {
    if (region.area() <= painter_.pixels_per_batch()) read(region);
  }

  PixelView read(const Region& region) override {
    if (intersection(region, held_) != region) {
      const StageTimer timer(Stage::raster);
      held_ = {};
      const Painter::Painted painted = painter_.paint_region(queue_, region);
      pixels_ = {queue_.result() + painted.lead, painted.stride};
      held_ = region;
    }
    return pixels_.from(region.x - held_.x, region.y - held_.y, painter_.shape().pixel_bytes());
  }

 private:
  const Painter& painter_;
  Queue queue_;
  Region held_;
  PixelView pixels_;
};

}  // namespace

Painter::Painted Painter::paint_region(Queue& queue, const Region& region) const {
  const std::int64_t lead = region.x % column_step();
  const Region padded{region.x - lead, region.y, round_up(lead + region.width, 16), region.height};
  const std::size_t stride = padded.width * shape_.pixel_bytes();
  const Buffer& image = queue.result_buffer(stride * padded.height);
  paint(queue, padded, image);
  if (!shape_.is_depths()) tally(Tally::pixels_painted, region.area());
  return {image, stride, static_cast<std::size_t>(lead * shape_.pixel_bytes())};
}

std::unique_ptr<PixelReader> Painter::open_reader() const {
  return std::make_unique<PainterReader>(*this);
}

}  // namespace whorl
