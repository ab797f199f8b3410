#include "patterns/fill/gaps.hpp"

#include <numbers>

namespace whorl::fill {

Gaps::Gaps(const Context& context, Point size, std::vector<const Obstacle*> obstacles, double radius,
           double finest)
    : size_(size),
      radius_(radius),
      finest_(std::max(finest, 1.0 / (1 << (levels - 1)))),
      near_(std::move(obstacles)) {
  search(context, {0, 0, 1}, 0);
  double area = 0;
  for (int level = 0; level < levels; ++level)
    areas_[level] = area += std::ldexp(static_cast<double>(squares_[level].size()), -2 * level);
}

void Gaps::search(const Context& context, const Square& square, std::size_t first) {
  if (square.x >= size_.x || square.y >= size_.y) return;
  if (square.side > 0.01) context.throw_if_stopped();
  const float half = square.side / 2;
  const Point middle{0.0 + square.x + half, 0.0 + square.y + half};
  const double corner = std::numbers::sqrt2 * half;
  const std::size_t end = near_.size();
  bool is_blocked = false;
  for (std::size_t at = first; at < end && !is_blocked; ++at) {
    const Obstacle* obstacle = near_[at];
    const double reach = obstacle->reach + radius_ + corner;
    ++work_;
    if (squared(obstacle->pose.centre - middle) > reach * reach) continue;
    work_ += obstacle->is_disc ? 0 : 4;
    // An obstacle that is small beside the square cannot block it, and is measured further down.
    const bool is_small = obstacle->reach + radius_ < corner;
    if (!is_small && !obstacle->is_nearer(middle, radius_ + corner)) continue;
    near_.push_back(obstacle);
    is_blocked = !is_small && obstacle->is_nearer(middle, radius_ - corner);
  }
  const bool juts_out = square.x + half >= size_.x || square.y + half >= size_.y;
  if (!is_blocked && (square.side <= finest_ || (near_.size() == end && !juts_out))) {
    squares_[-std::ilogb(square.side)].push_back({square.x, square.y});
    ++count_;
  } else if (!is_blocked) {
    for (const float down : {0.0F, half}) {
      for (const float across : {0.0F, half})
        search(context, {square.x + across, square.y + down, half}, end);
    }
  }
  near_.resize(end);
}

Point Gaps::random_place(Random& random) const {
  std::size_t level = 0;
  const double share = random.unit() * areas_.back();
  while (areas_[level] <= share) ++level;
  const auto [x, y] = squares_[level][random.below(std::ssize(squares_[level]))];
  return Point{x, y} + Point{random.unit(), random.unit()} * (1.0 / (1 << level));
}

}  // namespace whorl::fill
