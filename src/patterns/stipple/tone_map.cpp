#include "patterns/stipple/tone_map.hpp"

#include "patterns/common/texels.hpp"

namespace whorl::stipple {
namespace {

float luma_of(const Rgba& colour) {
  return 0.299F * colour.red + 0.587F * colour.green + 0.114F * colour.blue;
}

int reduced_side(int side, const Picture& picture, double longer_side) {
  const double share = std::min(longer_side / std::max(picture.width, picture.height), 1.0);
  return std::max(static_cast<int>(std::lround(side * share)), 1);
}

}  // namespace

ToneMap::ToneMap(const Picture& picture, double longer_side, Colour ink, Colour paper)
    : width_(reduced_side(picture.width, picture, longer_side)),
      height_(reduced_side(picture.height, picture, longer_side)),
      values_per_pixel_{1.0 * width_ / picture.width, 1.0 * height_ / picture.height} {
  const float ink_luma = luma_of(premultiplied(ink.data()));
  const bool is_light = ink_luma > (paper[3] == 0 ? 0.5F : luma_of(premultiplied(paper.data())));
  for (const Rgba& colour :
       area_filtered(picture, whole({picture.width, picture.height}), width_, height_).colours) {
    // Rounding leaves a trace in white.
    const float share = is_light ? luma_of(colour) : colour.alpha - luma_of(colour);
    values_.push_back(share < 1e-4F ? 0 : std::min(share, 1.0F));
  }
  apply([](double share) { return share; });
}

void ToneMap::apply(const std::function<double(double)>& curve) {
  mean_ = most_ = 0;
  for (float& value : values_) {
    value = static_cast<float>(curve(value));
    mean_ += value;
    most_ = std::max<double>(most_, value);
  }
  mean_ /= static_cast<double>(values_.size());
}

double ToneMap::at(Point place) const {
  return interpolated(values_, width_, height_,
                      {place.x * values_per_pixel_.x, place.y * values_per_pixel_.y});
}

Picture shaded_ball() {
  constexpr int side = 600;
  Picture picture = Picture::blank(side, side, false);
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const Point ball = Point{x - 0.45 * side, y - 0.45 * side} * (3.0 / side);
      const double shadow = std::max(1 - squared(Point{(ball.x - 0.35) / 1.2, (ball.y - 0.95) / 0.35}), 0.0);
      double light = 0.97 - 0.8 * shadow * shadow;
      if (squared(ball) < 1) {
        const double facing = std::max(dot(ball, {-0.5, -0.6}) + 0.62 * std::sqrt(1 - squared(ball)), 0.0);
        light = 0.15 + 0.84 * facing * facing + 0.2 * std::max(ball.y - 0.5, 0.0);
      }
      picture.set(x, y, over(Rgba{1, 1, 1, 1} * static_cast<float>(light), {0, 0, 0, 1}));
    }
  }
  return picture;
}

}  // namespace whorl::stipple
