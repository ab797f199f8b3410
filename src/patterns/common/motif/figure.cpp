#include "patterns/common/motif/figure.hpp"

#include <algorithm>
#include <numbers>

namespace whorl {

double area_of(const Loop& loop) {
  double twice = 0;
  for (std::size_t at = 0; at < loop.size(); ++at) twice += cross(loop[at], loop[(at + 1) % loop.size()]);
  return twice / 2;
}

bool meet(const Segment& a, const Segment& b) {
  const auto straddles = [](const Segment& line, const Segment& other) {
    const Point along = line.to - line.from;
    return cross(along, other.from - line.from) * cross(along, other.to - line.from) <= 0;
  };
  // Segments on one line straddle each other however far apart they are.
  const Point along = a.to - a.from;
  const double first = dot(b.from - a.from, along);
  const double second = dot(b.to - a.from, along);
  return straddles(a, b) && straddles(b, a) && std::max(first, second) >= 0 &&
         std::min(first, second) <= squared(along);
}

double squared_distance(const Segment& segment, Point point) {
  const Point along = segment.to - segment.from;
  const double share = dot(point - segment.from, along) / (squared(along) + 1e-300);
  return squared(point - segment.from - along * std::clamp(share, 0.0, 1.0));
}

namespace {

bool come_within(const Segment& a, const Segment& b, double gap) {
  return meet(a, b) ||
         (gap > 0 && std::min({squared_distance(a, b.from), squared_distance(a, b.to),
                               squared_distance(b, a.from), squared_distance(b, a.to)}) <= gap * gap);
}

}  // namespace

Figure Figure::ring(double hole, double radius) {
  Figure figure;
  figure.hole_ = hole;
  figure.radius_ = radius;
  figure.least_part_ = 2 * radius;
  return figure;
}

Figure::Figure(std::vector<Loop> all) {
  outline_->loops = std::move(all);
  for (Loop& loop : outline_->loops) {
    loop.shrink_to_fit();
    for (const Point corner : loop) radius_ = std::max(radius_, length(corner));
    const auto farthest_from = [&](Point from) {
      return *std::max_element(loop.begin(), loop.end(),
                               [&](Point a, Point b) { return squared(a - from) < squared(b - from); });
    };
    const Point end = farthest_from(loop.front());
    if (area_of(loop) > 0) least_part_ = std::min(least_part_, length(farthest_from(end) - end));
  }
}

void Figure::make_nodes() const {
  const std::lock_guard lock(outline_->mutex);
  if (outline_->has_nodes) return;
  std::vector<Segment> segments;
  for (const Loop& loop : loops()) {
    for (std::size_t at = 0; at < loop.size(); ++at)
      segments.push_back({loop[at], loop[(at + 1) % loop.size()]});
  }
  outline_->nodes.reserve(2 * segments.size());
  add_nodes(segments.begin(), segments.end());
  outline_->has_nodes = true;
}

void Figure::add_nodes(std::vector<Segment>::iterator first, std::vector<Segment>::iterator last) const {
  std::vector<Node>& all = outline_->nodes;
  Point low = first->from;
  Point high = low;
  for (auto segment = first; segment != last; ++segment) {
    for (const Point end : {segment->from, segment->to}) {
      low = {std::min(low.x, end.x), std::min(low.y, end.y)};
      high = {std::max(high.x, end.x), std::max(high.y, end.y)};
    }
  }
  Node node{(low + high) * 0.5, 0, *first};
  for (auto segment = first; segment != last; ++segment)
    node.radius =
        std::max({node.radius, length(segment->from - node.centre), length(segment->to - node.centre)});
  node.radius += 1e-12;
  const std::size_t index = all.size();
  all.push_back(node);
  if (last - first == 1) return;
  const Point across = high.x - low.x > high.y - low.y ? Point{1, 0} : Point{0, 1};
  std::stable_sort(first, last, [&](const Segment& a, const Segment& b) {
    return dot(a.from + a.to, across) < dot(b.from + b.to, across);
  });
  add_nodes(first, first + (last - first) / 2);
  all[index].second = static_cast<int>(all.size());
  add_nodes(first + (last - first) / 2, last);
}

double Figure::area() const {
  double sum = is_round() ? std::numbers::pi * (radius_ * radius_ - hole_ * hole_) : 0;
  for (const Loop& loop : loops()) sum += area_of(loop);
  return sum;
}

Figure Figure::without_holes() const {
  if (is_round()) return ring(0, radius_);
  std::vector<Loop> outer = loops();
  std::erase_if(outer, [](const Loop& loop) { return area_of(loop) < 0; });
  return Figure(std::move(outer));
}

Figure Figure::mirrored() const {
  if (is_round()) return *this;
  std::vector<Loop> flipped = loops();
  for (Loop& loop : flipped) {
    for (Point& corner : loop) corner.y = -corner.y;
    std::reverse(loop.begin(), loop.end());
  }
  return Figure(std::move(flipped));
}

int Figure::crossings_to_the_right(int node, Point point) const {
  const auto& [centre, radius, segment, second] = nodes()[node];
  if (std::abs(point.y - centre.y) > radius || point.x > centre.x + radius) return 0;
  if (second != 0) return crossings_to_the_right(node + 1, point) + crossings_to_the_right(second, point);
  if ((segment.from.y > point.y) == (segment.to.y > point.y)) return 0;
  const bool runs_down = segment.to.y > point.y;
  return (cross(segment.to - segment.from, point - segment.from) > 0) != runs_down ? 0 : runs_down ? 1 : -1;
}

bool Figure::contains(Point point) const {
  if (squared(point) > radius_ * radius_) return false;
  return is_round() ? squared(point) >= hole_ * hole_ : crossings_to_the_right(0, point) != 0;
}

double Figure::nearest(int node, Point point, double bound) const {
  const Node& own = nodes()[node];
  if (squared(point - own.centre) >= (bound + own.radius) * (bound + own.radius)) return bound;
  if (own.second == 0) return std::min(bound, std::sqrt(squared_distance(own.segment, point)));
  const bool is_in_order =
      squared(point - nodes()[node + 1].centre) < squared(point - nodes()[own.second].centre);
  return nearest(is_in_order ? own.second : node + 1, point,
                 nearest(is_in_order ? node + 1 : own.second, point, bound));
}

double Figure::signed_distance(Point point) const {
  if (is_round())
    return hole_ > 0 ? std::max(length(point) - radius_, hole_ - length(point)) : length(point) - radius_;
  return nearest(0, point, 1e100) * (contains(point) ? -1 : 1);
}

bool Figure::edges_meet_ring(int node, Point centre, double hole, double radius) const {
  const Node& own = nodes()[node];
  const double apart = length(own.centre - centre);
  if (apart > radius + own.radius || apart + own.radius < hole) return false;
  if (own.second != 0)
    return edges_meet_ring(node + 1, centre, hole, radius) ||
           edges_meet_ring(own.second, centre, hole, radius);
  return squared_distance(own.segment, centre) <= radius * radius &&
         std::max(squared(own.segment.from - centre), squared(own.segment.to - centre)) >= hole * hole;
}

bool Figure::edges_meet(int node, const Figure& other, int other_node, const Pose& pose, double scale,
                        double gap) const {
  const Node& own = nodes()[node];
  const Node& theirs = other.nodes()[other_node];
  const double reach = own.radius + theirs.radius * scale + gap;
  if (squared(pose.placed(theirs.centre) - own.centre) > reach * reach) return false;
  if (own.second != 0 && (theirs.second == 0 || own.radius > theirs.radius * scale)) {
    return edges_meet(node + 1, other, other_node, pose, scale, gap) ||
           edges_meet(own.second, other, other_node, pose, scale, gap);
  }
  if (theirs.second == 0)
    return come_within(own.segment, {pose.placed(theirs.segment.from), pose.placed(theirs.segment.to)}, gap);
  return edges_meet(node, other, other_node + 1, pose, scale, gap) ||
         edges_meet(node, other, theirs.second, pose, scale, gap);
}

bool Figure::touches(const Figure& other, const Pose& pose, double gap) const {
  const double scale = length(pose.axis);
  const double radius = other.radius_ * scale + gap;
  const double hole = std::max(other.hole_ * scale - gap, 0.0);
  if (is_round() && other.is_round()) {
    const double apart = length(pose.centre);
    return apart <= radius_ + radius && apart + radius >= hole_ && apart + radius_ >= hole;
  }
  if (is_round())
    return other.touches(*this, {pose.local({}), pose.local(pose.centre + Point{1, 0})}, gap / scale);
  if (other.is_round())
    return contains(pose.centre + Point{hole, 0}) || edges_meet_ring(0, pose.centre, hole, radius);
  // Where no edges meet, each loop is wholly inside the other figure or wholly outside.
  return std::any_of(other.loops().begin(), other.loops().end(),
                     [&](const Loop& loop) { return contains(pose.placed(loop.front())); }) ||
         edges_meet(0, other, 0, pose, scale, gap) ||
         std::any_of(loops().begin(), loops().end(),
                     [&](const Loop& loop) { return other.contains(pose.local(loop.front())); });
}

std::vector<Loop> fitted_to_unit_circle(std::vector<Loop> loops) {
  Point low{HUGE_VAL, HUGE_VAL};
  Point high = low * -1;
  double area = 0;
  for (const Loop& loop : loops) {
    for (const Point corner : loop) {
      low = {std::min(low.x, corner.x), std::min(low.y, corner.y)};
      high = {std::max(high.x, corner.x), std::max(high.y, corner.y)};
    }
  }
  const Point middle = (low + high) * 0.5;
  double radius = 1e-100;
  for (const Loop& loop : loops) {
    for (const Point corner : loop) radius = std::max(radius, length(corner - middle));
  }
  for (Loop& loop : loops) {
    for (Point& corner : loop) corner = (corner - middle) * (1 / radius);
    area += area_of(loop);
  }
  for (Loop& loop : loops) {
    if (area < 0) std::reverse(loop.begin(), loop.end());
  }
  return loops;
}

}  // namespace whorl
