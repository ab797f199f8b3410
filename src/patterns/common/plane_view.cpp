#include "patterns/common/plane_view.hpp"

#include <cmath>

#include "base/decimal.hpp"
#include "base/error.hpp"
#include "job/canvas.hpp"

namespace whorl {
namespace {

constexpr double usual_longer_side = 2400;
constexpr double farthest_place = 1e12;
constexpr double largest_motif_radius = 4e6;
constexpr double shortest_area_side = 1e-12;

PixelSize usual_size_for(const Area& area) {
  const double scale = usual_longer_side / std::max(area.width(), area.height());
  return {std::max<std::int64_t>(std::llround(area.width() * scale), 1),
          std::max<std::int64_t>(std::llround(area.height() * scale), 1)};
}

}  // namespace

std::string Area::text() const {
  return fmt::format("{},{},{},{}", left, top, right, bottom);
}

Area parse_area(const std::string& text, const std::string& option) {
  const auto [from, to] = parse_pattern_rectangle(text, option);
  const Area area{from.x.approximate(), from.y.approximate(), to.x.approximate(), to.y.approximate()};
  if (std::max({-area.left, -area.top, area.right, area.bottom}) > farthest_place ||
      std::min(area.width(), area.height()) < shortest_area_side) {
    fail(Fault::usage, "--{} is '{}'; its numbers may reach {:g}, and its sides must be at least {:g}",
         option, text, farthest_place, shortest_area_side);
  }
  return area;
}

Area PlaneView::area_under(const Area& pixels, double margin) const {
  const double left = x - static_cast<double>(shape.size.width) / 2 / scale;
  const double top = y - static_cast<double>(shape.size.height) / 2 / scale;
  return {left + pixels.left / scale - margin, top + pixels.top / scale - margin,
          left + pixels.right / scale + margin, top + pixels.bottom / scale + margin};
}

void PlaneView::require_motifs_within_floats(double radius) const {
  if (radius * scale > largest_motif_radius) {
    fail(Fault::usage, "a motif would be {:.3g} pixels wide, and may be {:.3g}; show a larger --area",
         2 * radius * scale, 2 * largest_motif_radius);
  }
}

Plan PlaneView::start_plan() const {
  Plan plan;
  plan.job.shape = shape;
  plan.notes = notes;
  plan.camera = {Decimal::near(x, 17).text(), Decimal::near(y, 17).text(), scale};
  return plan;
}

PlaneView view_of_area(OptionReader& options, const Area& usual, std::optional<PixelSize> usual_size) {
  const auto text = options.find(area_option);
  const Area area = text ? parse_area(*text, area_option.name) : usual;
  options.settle(area_option, area.text());
  const Canvas& canvas = options.canvas();
  const PixelSize trim = canvas.trim.value_or(usual_size.value_or(usual_size_for(area)));
  const PixelSize size = canvas.with_bleed(trim);

  return {canvas.shape_for(size), canvas.background, (area.left + area.right) / 2,
          (area.top + area.bottom) / 2,
          std::min(static_cast<double>(trim.width) / area.width(),
                   static_cast<double>(trim.height) / area.height())};
}

Settings aim_at_area(const Camera& camera, PixelSize size) {
  const PatternPoint middle = parse_pattern_point(camera.x + "," + camera.y, "center");
  const PlaneView view{{size, 3, {}}, {}, middle.x.approximate(), middle.y.approximate(), camera.scale};
  return {
      {area_option.name,
       view.area_under({0, 0, static_cast<double>(size.width), static_cast<double>(size.height)}, 0).text()}};
}

}  // namespace whorl
