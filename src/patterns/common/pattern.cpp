#include "patterns/common/pattern.hpp"

#include "base/error.hpp"

namespace whorl {
namespace {

class EncodedFromLight final : public Recoloured {
 public:
  EncodedFromLight(std::shared_ptr<const Pattern> painting, const ImageShape& image, Colour background,
                   std::shared_ptr<const LightCurve> curve)
      : Recoloured(std::move(painting)), image_(image), background_(background), curve_(std::move(curve)) {}

  [[nodiscard]] std::unique_ptr<PixelSource> recoloured(const PainterOf& painter_of) const override {
    return encoded_from_light(painter_of(*inner_), image_, background_, curve_);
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

VectorArt Pattern::vector_art(const Context& /*context*/, bool /*keeps_svg*/) const {
  fail_as_bug("this pattern has no vector form");
}

std::shared_ptr<const Pattern> encoded_from_light(std::shared_ptr<const Pattern> painting,
                                                  const ImageShape& image, Colour background,
                                                  std::shared_ptr<const LightCurve> curve) {
  return std::make_shared<EncodedFromLight>(std::move(painting), image, background, std::move(curve));
}

}  // namespace whorl
