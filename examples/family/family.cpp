#include <array>

#include "device/painter.hpp"
#include "patterns/common/family.hpp"
#include "patterns/common/plane_view.hpp"

namespace whorl::ripples {
namespace {

const Option period_option{"period",
                           number_value("LENGTH", 0.001, 1000),
                           "The distance from one ripple to the next",
                           {.usual = "2"}};

class RipplePainter final : public Painter {
 public:
  RipplePainter(const Device& device, const PlaneView& view, double period)
      : Painter(device, view.shape),
        view_(view),
        period_(period),
        program_(device.build({"device/vectors.cl", "device/colour.cl", "patterns/ripples/paint.cl"},
                              {{"CHANNELS", view.shape.channels}, {"BITS", view.shape.bits}})) {}

  void paint(Queue& queue, const Region& region, const Buffer& image) const override {
    const std::array corner = {static_cast<int>(2 * region.x + 1 - shape().size.width),
                               static_cast<int>(2 * region.y + 1 - shape().size.height)};
    // The kernel measures in periods.
    queue.run(program_, "paint_ripples", {region.width, region.height},
              {image, static_cast<int>(region.width), corner, static_cast<float>(view_.x / period_),
               static_cast<float>(view_.y / period_), static_cast<float>(0.5 / view_.scale / period_)});
  }

 private:
  PlaneView view_;
  double period_;
  Program program_;
};

class Ripples final : public Pattern {
 public:
  Ripples(const PlaneView& view, double period) : view_(view), period_(period) {}

  [[nodiscard]] std::unique_ptr<PixelSource> painter(const Device& device) const override {
    return std::make_unique<RipplePainter>(device, view_, period_);
  }

 private:
  PlaneView view_;
  double period_;
};

Plan plan_ripples(OptionReader& options) {
  const double period = options.get(period_option);
  const PlaneView view = view_of_area(options, {-10, -10, 10, 10});
  Plan plan = view.start_plan();
  plan.pattern = std::make_shared<Ripples>(view, period);
  return plan;
}

}  // namespace

Family ripples_family() {
  return {.name = "ripples",
          .summary = "Rings around the origin",
          .options = {period_option, area_option},
          .plan = plan_ripples,
          .aim = aim_at_area};
}

}  // namespace whorl::ripples
