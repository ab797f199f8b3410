#include "device/painter.hpp"

#include "base/profile.hpp"

namespace whorl {
namespace {

class PainterReader final : public PixelReader {
 public:
  explicit PainterReader(const Painter& painter) : painter_(painter), queue_(painter.device()) {}

  PixelView read(const Region& region) override {
    const StageTimer timer(Stage::raster);
    const std::int64_t lead = region.x % painter_.column_step();
    const Region padded{region.x - lead, region.y, round_up(lead + region.width, 16), region.height};
    const std::size_t stride = padded.width * painter_.shape().pixel_bytes();
    painter_.paint(queue_, padded, queue_.result_buffer(stride * padded.height));
    return PixelView{queue_.result(), stride}.from(lead, 0, painter_.shape().pixel_bytes());
  }

 private:
  const Painter& painter_;
  Queue queue_;
};

}  // namespace

std::unique_ptr<PixelReader> Painter::open_reader() const {
  return std::make_unique<PainterReader>(*this);
}

}  // namespace whorl
