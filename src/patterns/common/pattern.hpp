#pragma once

#include "device/device.hpp"
#include "image/light.hpp"
#include "image/shared_panes.hpp"
#include "image/vector_art.hpp"

namespace whorl {

/// The colour at a pixel's middle, worked out plainly on the host, with no filter.
using Reference = std::function<Rgba(std::int64_t x, std::int64_t y)>;

/// One image of a family, ready to be drawn on any device. It never changes, so any thread may use it. It
/// must outlive all that it returns.
class Pattern {
 public:
  virtual ~Pattern() = default;

  [[nodiscard]] virtual std::unique_ptr<PixelSource> painter(const Device& device) const = 0;
  /// Only for a job that has depths.
  [[nodiscard]] virtual std::unique_ptr<PixelSource> depth_painter(const Device& device) const;
  /// Only for a job that has shared panes: one of their levels, up to the ends of its last panes.
  [[nodiscard]] virtual std::shared_ptr<const PixelSource> level_painter(const Device& device,
                                                                         const SharedPanes& panes,
                                                                         int level) const;
  /// Whether it can paint itself at that share of its size, at the cost of those pixels.
  [[nodiscard]] virtual bool can_shrink(double /*share*/) const { return false; }
  [[nodiscard]] virtual std::shared_ptr<const PixelSource> smaller_painter(const Device& /*device*/,
                                                                           PixelSize /*size*/) const {
    return nullptr;
  }
  /// Only the jobs of `Family::checks` need it.
  [[nodiscard]] virtual Reference reference(const Context& context) const;

  [[nodiscard]] virtual bool has_vector_form() const { return false; }
  /// The same picture as placed symbols. An SVG among its inputs stays one.
  [[nodiscard]] virtual VectorArt vector_art(const Context& context) const;

  /// Whether the pattern is known to end inside the image.
  [[nodiscard]] virtual bool leaves_gaps() const { return false; }
};

/// A pattern whose image is made from the colours that another paints.
class Recoloured : public Pattern {
 public:
  explicit Recoloured(std::shared_ptr<const Pattern> inner) : inner_(std::move(inner)) {}

  [[nodiscard]] std::unique_ptr<PixelSource> painter(const Device& device) const final {
    return recoloured([&](const Pattern& each) { return each.painter(device); });
  }
  [[nodiscard]] std::shared_ptr<const PixelSource> level_painter(const Device& device,
                                                                 const SharedPanes& panes,
                                                                 int level) const final {
    return recoloured([&](const Pattern& each) { return each.level_painter(device, panes, level); });
  }
  [[nodiscard]] std::unique_ptr<PixelSource> depth_painter(const Device& device) const final {
    return inner_->depth_painter(device);
  }
  [[nodiscard]] bool can_shrink(double share) const final { return inner_->can_shrink(share); }
  [[nodiscard]] std::shared_ptr<const PixelSource> smaller_painter(const Device& device,
                                                                   PixelSize size) const final {
    return recoloured([&](const Pattern& each) { return each.smaller_painter(device, size); });
  }
  [[nodiscard]] bool leaves_gaps() const final { return inner_->leaves_gaps(); }

 protected:
  using PainterOf = std::function<std::shared_ptr<const PixelSource>(const Pattern&)>;
  [[nodiscard]] virtual std::unique_ptr<PixelSource> recoloured(const PainterOf& painter_of) const = 0;

  std::shared_ptr<const Pattern> inner_;
};

/// For --linear-light. `painting` mixes light on a clear ground, in the format of `shape_for_light`. The
/// result lays that on the background, and encodes it as the image.
std::shared_ptr<const Pattern> encoded_from_light(
    std::shared_ptr<const Pattern> painting, const ImageShape& image, Colour background,
    std::shared_ptr<const LightCurve> curve = LightCurve::srgb());

}  // namespace whorl
