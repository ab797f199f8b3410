#include "plane/plane_view.hpp"

#include <cmath>

#include "base/error.hpp"
#include "geometry/decimal.hpp"
#include "job/canvas.hpp"

namespace whorl {
namespace {

constexpr double usual_longer_side = 2400;
constexpr double farthest_place = 1e12;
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

std::optional<Area> area_setting(const Settings& settings) {
  const auto text = setting(settings, "area");
  if (!text) return std::nullopt;
  const auto [from, to] = parse_pattern_rectangle(*text, "area");
  const Area area{from.x.approximate(), from.y.approximate(), to.x.approximate(), to.y.approximate()};
  if (std::max({-area.left, -area.top, area.right, area.bottom}) > farthest_place ||
      std::min(area.width(), area.height()) < shortest_area_side) {
    fail(Fault::usage, "--area is '{}'; its numbers may reach {:g}, and its sides must be at least {:g}",
         *text, farthest_place, shortest_area_side);
  }
  return area;
}

Area PlaneView::area_of(const Region& region, double margin) const {
  const auto place = [&](double middle, std::int64_t pixel, std::int64_t side, double more) {
    return middle + (static_cast<double>(2 * pixel - side) / 2 + more) / scale;
  };
  return {place(x, region.x, shape.size.width, -margin), place(y, region.y, shape.size.height, -margin),
          place(x, region.right(), shape.size.width, margin),
          place(y, region.bottom(), shape.size.height, margin)};
}

void PlaneView::complete(Plan& plan, const std::string& pattern) const {
  plan.job.settings.insert(settings.begin(), settings.end());
  plan.job.settings["pattern"] = pattern;
  plan.job.shape = shape;
  plan.camera = {Decimal::near(x, 17).text(), Decimal::near(y, 17).text(), scale};
}

Option area_option() {
  return {"area", "X0,Y0,X1,Y1", "The rectangle of the plane to show; y runs down"};
}

PlaneView view_of_area(const Settings& settings, const Area& usual) {
  const Area area = area_setting(settings).value_or(usual);
  const Canvas canvas = canvas_of(settings);
  const PixelSize trim = canvas.trim.value_or(usual_size_for(area));
  const PixelSize size = canvas.with_bleed(trim);
  Settings filled = canvas.settings_for(size);
  filled["area"] = area.text();
  return {canvas.shape_for(size),
          canvas.background,
          (area.left + area.right) / 2,
          (area.top + area.bottom) / 2,
          std::min(static_cast<double>(trim.width) / area.width(),
                   static_cast<double>(trim.height) / area.height()),
          filled};
}

Settings aim_at_area(const Camera& camera, PixelSize size) {
  const PatternPoint middle = parse_pattern_point(camera.x + "," + camera.y, "center");
  const PlaneView view{{size, 3, {}}, {}, middle.x.approximate(), middle.y.approximate(), camera.scale, {}};
  return {{"area", view.area_of(whole(size), 0).text()}};
}

}  // namespace whorl
