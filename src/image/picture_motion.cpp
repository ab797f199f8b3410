#include "image/picture_motion.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/integer.hpp"
#include "image/colour.hpp"

namespace whorl {
namespace {

/// The two pixels around a position along one axis.
struct Neighbours {
  int first = 0;
  int second = 0;
  float second_share = 0;
};

Neighbours neighbours_of(double position, int side, double slide) {
  const double folded = std::abs(position - 2 * side * std::round(position / (2 * side)));
  const double at = std::clamp(folded - 0.5, 0.0, side - 1.0) - (slide - std::floor(slide)) * side;
  const auto first = static_cast<std::int64_t>(std::floor(at));
  return {static_cast<int>(floor_mod(first, side)), static_cast<int>(floor_mod(first + 1, side)),
          static_cast<float>(at - std::floor(at))};
}

}  // namespace

Picture moved(const Picture& picture, const Motion& motion) {
  const double cosine = std::cos(motion.degrees * std::numbers::pi / 180);
  const double sine = std::sin(motion.degrees * std::numbers::pi / 180);
  Picture result{picture.width, picture.height, Bytes(picture.rgba.size())};
  auto target = result.rgba.begin();
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const double right = x + 0.5 - picture.width / 2.0;
      const double below = y + 0.5 - picture.height / 2.0;
      const Neighbours u =
          neighbours_of(picture.width / 2.0 + right * cosine + below * sine, picture.width, motion.across);
      const Neighbours v =
          neighbours_of(picture.height / 2.0 + below * cosine - right * sine, picture.height, motion.down);
      const auto row = [&](int at) {
        Rgba sum = premultiplied(picture.at(u.first, at)) * (1 - u.second_share);
        return sum += premultiplied(picture.at(u.second, at)) * u.second_share;
      };
      Rgba sum = row(v.first) * (1 - v.second_share);
      sum += row(v.second) * v.second_share;
      target = std::copy_n(straight(sum).begin(), 4, target);
    }
  }
  return result;
}

}  // namespace whorl
