#include "patterns/fill/own_images.hpp"

#include <numbers>

namespace whorl::fill {
namespace {

constexpr double same_place = 1e-10;

/// Whether a motion about the origin takes each corner and each edge's middle onto the outline.
bool keeps(const Figure& figure, const std::function<Point(Point)>& moved) {
  for (const Loop& loop : figure.loops()) {
    for (std::size_t at = 0; at < loop.size(); ++at) {
      for (const Point point : {loop[at], (loop[at] + loop[(at + 1) % loop.size()]) * 0.5}) {
        if (std::abs(figure.signed_distance(moved(point))) > 1e-7) return false;
      }
    }
  }
  return true;
}

/// A mirror takes the first corner to another that is as far from the origin.
std::vector<double> mirror_angles(const Figure& figure) {
  std::vector<double> angles;
  const Point first = figure.loops().front().front();
  for (const Loop& loop : figure.loops()) {
    for (const Point corner : loop) {
      if (std::abs(length(corner) - length(first)) > 1e-7 || length(first) < 1e-7) continue;
      const Point doubled = turned(first, corner) * (1 / squared(first));
      if (keeps(figure, [&](Point point) { return turned({point.x, -point.y}, doubled); }))
        angles.push_back(std::atan2(doubled.y, doubled.x) * 90 / std::numbers::pi);
    }
  }
  return angles;
}

Point centre_of_turn(const Isometry& turn) {
  const Point rest = Point{1, 0} - turn.axis;
  return turned(turn.shift, {rest.x, -rest.y}) * (1 / squared(rest));
}

}  // namespace

std::vector<Isometry> distinct_images(const Wallpaper& wallpaper, Point centre) {
  std::vector<Isometry> distinct;
  for (const Isometry& each : wallpaper.symmetries()) {
    if (std::ranges::none_of(distinct, [&](const Isometry& other) {
          return wallpaper.coincide(other.of(centre), each.of(centre));
        }))
      distinct.push_back(each);
  }
  return distinct;
}

OwnImages::OwnImages(const Wallpaper& wallpaper, const Figure& figure, bool is_plain)
    : wallpaper_(wallpaper), figure_(figure), mirrored_(figure.mirrored()), is_round_(figure.is_round()) {
  if (!is_plain) return;
  for (int step = 0; step < 12; ++step)
    turns_[step] = keeps(figure, [&](Point point) { return turned(point, direction(30 * step)); });
  if (!is_round_) mirrors_ = mirror_angles(figure);
}

Obstacle OwnImages::image_of(const Obstacle& motif, const Isometry& symmetry) const {
  return {symmetry.mirrors ? mirrored_ : figure_, symmetry.of(motif.pose.centre),
          symmetry.of_step(motif.pose.axis) * (1 / motif.scale), motif.scale, motif.margin};
}

std::vector<Isometry> OwnImages::symmetries_near(const Obstacle& motif) const {
  std::vector<Isometry> near;
  const Point repeat = wallpaper_.repeat();
  const double reach = 2 * motif.reach;
  for (const Isometry& each : wallpaper_.symmetries()) {
    const Point step = each.of(motif.pose.centre) - motif.pose.centre;
    for (auto row = static_cast<int>(std::ceil((-reach - step.y) / repeat.y));
         step.y + row * repeat.y <= reach; ++row) {
      for (auto column = static_cast<int>(std::ceil((-reach - step.x) / repeat.x));
           step.x + column * repeat.x <= reach; ++column) {
        if (&each == wallpaper_.symmetries().data() && row == 0 && column == 0) continue;
        near.push_back(each);
        near.back().shift = each.shift + Point{column * repeat.x, row * repeat.y};
      }
    }
  }
  return near;
}

double OwnImages::turn_onto(const Isometry& mirror, double degrees) const {
  double least = is_round_ ? 0 : HUGE_VAL;
  for (const double own : mirrors_) {
    const double turn = std::remainder(mirror.degrees / 2.0 - own - degrees, 180);
    if (std::abs(turn) < std::abs(least)) least = turn;
  }
  return least;
}

bool OwnImages::settle(Obstacle& motif, double& degrees) const {
  // It may move to a mirror, and from there to a centre.
  for (int move = 0; move < 3; ++move) {
    const Point centre = motif.pose.centre = wallpaper_.wrapped(motif.pose.centre);
    std::optional<Isometry> turn;
    std::optional<Isometry> mirror;
    bool touches = false;
    for (const Isometry& each : symmetries_near(motif)) {
      if (length(each.of(centre) - centre) < same_place) {
        if (each.mirrors ? std::abs(turn_onto(each, degrees)) > 1e-6 : !turns_[each.degrees / 30])
          return false;
      } else if (motif.touches(image_of(motif, each))) {
        touches = true;
        if (!each.mirrors && each.degrees != 0 && turns_[each.degrees / 30]) turn = each;
        // A glide, done twice, does not come back.
        if (each.mirrors && length(each.of(each.of(centre)) - centre) < same_place) mirror = each;
      }
    }
    if (!touches) return true;
    if (!turn && (!mirror || (!is_round_ && mirrors_.empty()))) return false;
    if (mirror && !mirrors_.empty()) degrees += turn_onto(*mirror, degrees);
    motif.pose = {turn ? centre_of_turn(*turn) : (centre + mirror->of(centre)) * 0.5,
                  direction(degrees) * motif.scale};
  }
  return false;
}

}  // namespace whorl::fill
