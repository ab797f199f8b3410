#include "image/vector_art.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/error.hpp"

namespace whorl {

void require_few_placings(double count, bool is_estimate) {
  if (count <= most_placings) return;
  fail(Fault::usage,
       "this job has {} placements, and a vector file may have {}; use fewer or larger tiles or "
       "motifs, or write pixels",
       count > 1e12 ? fmt::format("about {:.2g}", count)
                    : fmt::format("{}{:.0f}", is_estimate ? "about " : "", count),
       most_placings);
}

std::int64_t embedded_side(std::int64_t side, double enlargement) {
  // Readers resample it again, so a small one keeps more pixels than it shows.
  constexpr double longest_oversampled = 1400;
  const double shown = static_cast<double>(side) * enlargement;
  return std::clamp<std::int64_t>(std::llround(std::max(shown, std::min(4 * shown, longest_oversampled))), 1,
                                  side);
}

Affine Affine::turn(double degrees) {
  // Quarter turns are then exact.
  const auto snapped = [](double value) { return std::abs(value) < 1e-12 ? 0 : value; };
  const double cosine = snapped(std::cos(degrees * std::numbers::pi / 180));
  const double sine = snapped(std::sin(degrees * std::numbers::pi / 180));
  return {cosine, sine, 0 - sine, cosine};
}

Affine Affine::operator*(const Affine& first) const {
  const auto [right, down] = applied_to({first.x, first.y});
  return {xx * first.xx + xy * first.yx,
          yx * first.xx + yy * first.yx,
          xx * first.xy + xy * first.yy,
          yx * first.xy + yy * first.yy,
          right,
          down};
}

Affine Affine::inverse() const {
  const double area = xx * yy - xy * yx;
  return Affine{yy / area, -yx / area, -xy / area, xx / area} * shift(-x, -y);
}

double Affine::largest_scale() const {
  return std::max(std::hypot(xx, yx), std::hypot(xy, yy));
}

std::array<double, 2> Affine::applied_to(std::array<double, 2> point) const {
  return {xx * point[0] + xy * point[1] + x, yx * point[0] + yy * point[1] + y};
}

Polygon rectangle_polygon(double width, double height) {
  return {{0, 0}, {width, 0}, {width, height}, {0, height}};
}

int VectorArt::add(Symbol symbol) {
  symbols.push_back(std::move(symbol));
  return static_cast<int>(symbols.size()) - 1;
}

int VectorArt::add_picture(Picture picture) {
  const std::array size = {picture.width, picture.height};
  return add({.picture = std::make_shared<Picture>(std::move(picture)), .size = size});
}

int VectorArt::add_group(Polygon outline, std::vector<Placing> parts) {
  return add({.outline = {std::move(outline)}, .parts = std::move(parts)});
}

int VectorArt::add_svg(std::shared_ptr<const Bytes> svg, int width, int height) {
  // Its size only sets the pixels of its filters.
  const double share = std::min(1536.0 / std::max(width, height), 1.0);
  const std::array size = {static_cast<int>(std::ceil(width * share)),
                           static_cast<int>(std::ceil(height * share))};
  return add_group(rectangle_polygon(width, height),
                   {{add({.svg = std::move(svg), .size = size}),
                     Affine::scale(1.0 * width / size[0], 1.0 * height / size[1])}});
}

}  // namespace whorl
