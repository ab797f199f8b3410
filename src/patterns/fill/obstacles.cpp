#include "patterns/fill/obstacles.hpp"

#include <algorithm>

namespace whorl::fill {

Obstacle::Obstacle(const Figure& own, Point centre, Point unit_axis, double size, double own_margin)
    : pose{centre, unit_axis * size},
      scale(size),
      reach(own.radius() * size + own_margin),
      figure(&own),
      is_disc(own.is_round() && own.hole() == 0),
      margin(own_margin) {}

bool Obstacle::touches(const Obstacle& other) const {
  if (squared(other.pose.centre - pose.centre) > (reach + other.reach) * (reach + other.reach)) return false;
  if (is_disc && other.is_disc) return true;
  return figure->touches(*other.figure, pose_of(other), (margin + other.margin) / scale);
}

Obstacles::Obstacles(const Ground& ground) : ground_(ground) {
  if (ground.wall) all_.emplace_back(*ground.wall, ground.middle(), Point{1, 0}, 1, ground.gap / 2);
  regrid();
}

Region Obstacles::cells_under(const Obstacle& obstacle) const {
  const auto cell = [&](double place, std::int64_t count) {
    return std::clamp<std::int64_t>(static_cast<std::int64_t>(place * cells_per_unit_), 0, count - 1);
  };
  const Point centre = obstacle.pose.centre;
  const std::int64_t left = cell(centre.x - obstacle.reach, grid_.width);
  const std::int64_t top = cell(centre.y - obstacle.reach, grid_.height);
  return {left, top, cell(centre.x + obstacle.reach, grid_.width) + 1 - left,
          cell(centre.y + obstacle.reach, grid_.height) + 1 - top};
}

bool Obstacles::any_touches(const Obstacle& motif) const {
  const Region cells = cells_under(motif);
  // Most trials touch something plainly, so the exact tests wait until all neighbours have been looked at.
  doubtful_.clear();
  for (std::int64_t y = cells.y; y < cells.bottom(); ++y) {
    for (std::int64_t x = cells.x; x < cells.right(); ++x) {
      for (const Entry& entry : cells_[y * grid_.width + x]) {
        const double reach = entry.reach + motif.reach;
        if (squared(entry.centre - motif.pose.centre) > reach * reach ||
            std::ranges::count(doubtful_, entry.index) > 0)
          continue;
        const Obstacle& near = all_[entry.index];
        if (motif.figure->is_round() ? near.touches(motif)
                                     : near.figure->plainly_touches(*motif.figure, near.pose_of(motif)))
          return true;
        if (!motif.figure->is_round()) doubtful_.push_back(entry.index);
      }
    }
  }
  if (ground_.wall) doubtful_.insert(doubtful_.begin(), 0);
  return std::ranges::any_of(doubtful_, [&](int index) { return all_[index].touches(motif); });
}

void Obstacles::enter(int index) {
  const Obstacle& obstacle = all_[index];
  const Region cells = cells_under(obstacle);
  const Entry entry{obstacle.pose.centre, static_cast<float>(obstacle.reach * (1 + 1e-6)), index};
  for (std::int64_t y = cells.y; y < cells.bottom(); ++y) {
    for (std::int64_t x = cells.x; x < cells.right(); ++x) cells_[y * grid_.width + x].push_back(entry);
  }
}

void Obstacles::regrid() {
  regrid_at_ = 3 * all_.size() + 16;
  const double box = ground_.size.x * ground_.size.y;
  cells_per_unit_ = std::sqrt(static_cast<double>(regrid_at_) / std::max(ground_.area, box / 4) / 2);
  grid_ = {std::llround(std::ceil(ground_.size.x * cells_per_unit_)),
           std::llround(std::ceil(ground_.size.y * cells_per_unit_))};
  cells_.assign(grid_.area(), {});
  for (int index = ground_.wall ? 1 : 0; index < std::ssize(all_); ++index) enter(index);
}

void Obstacles::add(const Obstacle& motif, double beyond) {
  const auto shifts = [&](double centre, double side) {
    const double reach = motif.reach + beyond;
    if (!ground_.is_periodic()) return std::pair(0, 0);
    return std::pair(static_cast<int>(std::ceil((-reach - centre) / side)),
                     static_cast<int>(std::floor((side + reach - centre) / side)));
  };
  const auto [left, right] = shifts(motif.pose.centre.x, ground_.size.x);
  const auto [top, bottom] = shifts(motif.pose.centre.y, ground_.size.y);
  for (int down = top; down <= bottom; ++down) {
    for (int across = left; across <= right; ++across) {
      all_.push_back(motif);
      all_.back().pose.centre = motif.pose.centre + Point{across * ground_.size.x, down * ground_.size.y};
      enter(static_cast<int>(all_.size()) - 1);
    }
  }
  if (all_.size() >= regrid_at_) regrid();
}

}  // namespace whorl::fill
