#include "patterns/fill/obstacles.hpp"

#include <algorithm>

namespace whorl::fill {
namespace {

/// The ground lies within the unit square.
constexpr std::int64_t map_side = 512;

}  // namespace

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

bool Obstacles::touches_an_owner(const Obstacle& motif) const {
  if (owners_.empty() || motif.figure->is_round() || motif.reach * map_side < 2) return false;
  const Pose in_cells{motif.pose.centre * map_side, motif.pose.axis * map_side};
  // A place off the map only gets a wrong hint.
  const auto owner_under = [&](int number) {
    const Point place = in_cells.placed(motif.figure->probe(number));
    return owners_[(static_cast<std::int64_t>(place.y) * map_side + static_cast<std::int64_t>(place.x)) &
                   (map_side * map_side - 1)];
  };
  // Eight at a time, so that their branches are easier to foresee.
  for (int first = 0; first < 32; first += 8) {
    std::uint32_t found = 0;
#pragma GCC unroll 8
    for (int number = first; number < first + 8; ++number)
      found = std::max<std::uint32_t>(found, owner_under(number) << 8 | number);
    const Obstacle& owner = all_[found >> 8];
    if (found >> 8 != 0 &&
        owner.figure->plainly_contains(owner.pose.local(motif.pose.placed(motif.figure->probe(found & 255)))))
      return true;
  }
  return false;
}

void Obstacles::claim_cells(std::size_t index) {
  const Obstacle& own = all_[index];
  if (own.figure->is_round() || index > UINT16_MAX) return;
  owners_.resize(map_side * map_side);
  const auto cell = [&](double place) {
    return static_cast<std::int64_t>(std::clamp(place * map_side, 0.0, map_side - 1.0));
  };
  const Point centre = own.pose.centre;
  const Point step = own.pose.local(centre + Point{1.0 / map_side, 0});
  const std::int64_t left = cell(centre.x - own.reach);
  const std::int64_t right = cell(centre.x + own.reach);
  for (std::int64_t y = cell(centre.y - own.reach); y <= cell(centre.y + own.reach); ++y) {
    Point middle = own.pose.local(Point{static_cast<double>(left) + 0.5, static_cast<double>(y) + 0.5} *
                                  (1.0 / map_side));
    for (std::int64_t x = left; x <= right; ++x, middle = middle + step) {
      if (own.figure->plainly_contains(middle)) owners_[y * map_side + x] = index;
    }
  }
}

bool Obstacles::any_touches(const Obstacle& motif) const {
  if (touches_an_owner(motif)) return true;
  const Figure& figure = *motif.figure;
  const auto plainly_touches = [&](int index, int first, int end) {
    return all_[index].figure->plainly_touches(figure, all_[index].pose_of(motif), first, end);
  };
  // Most trials touch something plainly, so the slower tests wait until all neighbours have been looked at.
  constexpr int first_probes = 24;
  const Region cells = cells_under(motif);
  doubtful_.clear();
  for (std::int64_t y = cells.y; y < cells.bottom(); ++y) {
    for (std::int64_t x = cells.x; x < cells.right(); ++x) {
      for (const Entry& entry : cells_[y * grid_.width + x]) {
        const double reach = entry.reach + motif.reach;
        if (squared(entry.centre - motif.pose.centre) > reach * reach ||
            std::ranges::count(doubtful_, entry.index) > 0)
          continue;
        if (figure.is_round() ? all_[entry.index].touches(motif)
                              : plainly_touches(entry.index, 0, first_probes))
          return true;
        if (!figure.is_round()) doubtful_.push_back(entry.index);
      }
    }
  }
  if (ground_.wall) doubtful_.insert(doubtful_.begin(), 0);
  return std::ranges::any_of(
             doubtful_,
             [&](int index) { return plainly_touches(index, first_probes, Figure::probe_count); }) ||
         std::ranges::any_of(doubtful_, [&](int index) { return all_[index].touches(motif); });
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
      claim_cells(all_.size() - 1);
    }
  }
  if (all_.size() >= regrid_at_) regrid();
}

}  // namespace whorl::fill
