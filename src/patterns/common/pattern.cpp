#include "patterns/common/pattern.hpp"

#include "base/error.hpp"
#include "device/painter.hpp"

namespace whorl {
namespace {

/// It keeps the pixels on a device that compresses them.
class LightPainter final : public Painter {
 public:
  LightPainter(std::shared_ptr<const Painter> painting, const ImageShape& image, Colour background,
               const LightCurve& curve)
      : Painter(painting->device(),
                {painting->shape().size, image.channels, painting->shape().chunk, image.bits}),
        painting_(std::move(painting)),
        program_(device().build({"device/light.cl"}, {{"CHANNELS", image.channels}, {"BITS", image.bits}})),
        samples_(device().upload(curve.samples())),
        ground_{curve.light_of(background[0]), curve.light_of(background[1]), curve.light_of(background[2]),
                0} {}

  [[nodiscard]] std::int64_t chunks_per_read() const override { return painting_->chunks_per_read(); }
  [[nodiscard]] std::int64_t pixels_per_paint() const override { return painting_->pixels_per_paint(); }
  [[nodiscard]] std::int64_t column_step() const override { return painting_->column_step(); }

  void paint(Queue& queue, const Region& region, const Buffer& image) const override {
    const Buffer& light =
        queue.scratch(region.area() * painting_->shape().pixel_bytes(), Queue::Scratch::light);
    painting_->paint(queue, region, light);
    queue.run(program_, "encode_light", {region.width, region.height},
              {image, static_cast<int>(region.width), light, samples_, ground_});
  }

 private:
  std::shared_ptr<const Painter> painting_;
  Program program_;
  Buffer samples_;
  std::array<std::uint32_t, 4> ground_;
};

class EncodedFromLight final : public Recoloured {
 public:
  EncodedFromLight(std::shared_ptr<const Pattern> painting, const ImageShape& image, Colour background,
                   std::shared_ptr<const LightCurve> curve)
      : Recoloured(std::move(painting)), image_(image), background_(background), curve_(std::move(curve)) {}

  [[nodiscard]] std::unique_ptr<PixelSource> recoloured(const PainterOf& painter_of) const override {
    const auto painting = painter_of(*inner_);
    if (const auto kernels = std::dynamic_pointer_cast<const Painter>(painting);
        kernels && kernels->device().encodes())
      return std::make_unique<LightPainter>(kernels, image_, background_, *curve_);
    return encoded_from_light(painting, image_, background_, curve_);
  }

 private:
  ImageShape image_;
  Colour background_;
  std::shared_ptr<const LightCurve> curve_;
};

}  // namespace

std::unique_ptr<PixelSource> Pattern::depth_painter(const Device& /*device*/) const {
  fail_as_bug("this pattern has no depths");
}

std::shared_ptr<const PixelSource> Pattern::level_painter(const Device& /*device*/,
                                                          const SharedPanes& /*panes*/, int /*level*/) const {
  fail_as_bug("this pattern has no shared panes");
}

Reference Pattern::reference(const Context& /*context*/) const {
  fail_as_bug("this pattern has no reference");
}

VectorArt Pattern::vector_art(const Context& /*context*/) const {
  fail_as_bug("this pattern has no vector form");
}

std::shared_ptr<const Pattern> encoded_from_light(std::shared_ptr<const Pattern> painting,
                                                  const ImageShape& image, Colour background,
                                                  std::shared_ptr<const LightCurve> curve) {
  return std::make_shared<EncodedFromLight>(std::move(painting), image, background, std::move(curve));
}

}  // namespace whorl
