#include "patterns/common/motif/figure.hpp"

#include <algorithm>
#include <cmath>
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

/// An edge that comes so near to a cell, in cells, counts as crossing it.
constexpr double cell_margin = 0.01;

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
  spread_probes(segments);
  outline_->nodes.reserve(2 * segments.size());
  add_nodes(segments.begin(), segments.end());
  find_sides(segments);
  outline_->has_nodes = true;
}

void Figure::spread_probes(const std::vector<Segment>& segments) const {
  std::vector<double> ends = {0};
  for (const Segment& segment : segments) ends.push_back(ends.back() + length(segment.to - segment.from));
  double share = 0;
  for (std::size_t index = 0; index < 4 * outline_->probes.x.size(); ++index) {
    share = std::fmod(share + std::numbers::phi, 1);
    const auto at = std::upper_bound(ends.begin(), ends.end() - 1, share * ends.back()) - ends.begin() - 1;
    const auto [from, to] = segments[at];
    const Point probe =
        from + (to - from) * ((share * ends.back() - ends[at]) / (ends[at + 1] - ends[at] + 1e-300));
    outline_->probes.x[index / 4][index % 4] = static_cast<float>(probe.x);
    outline_->probes.y[index / 4][index % 4] = static_cast<float>(probe.y);
  }
}

void Figure::find_sides(const std::vector<Segment>& segments) const {
  std::vector<Side>& sides = outline_->sides;
  sides.resize(std::size_t{cells} * cells);
  const double width = 2 * radius_ / cells;
  outline_->cells_per_unit = 1 / width;
  const auto cell_at = [&](double place) {
    return std::clamp(static_cast<int>((place + radius_) / width), 0, cells - 1);
  };
  for (const auto& [from, to] : segments) {
    const int parts = 1 + static_cast<int>(2 * length(to - from) / width);
    const Point step = (to - from) * (1.0 / parts);
    const Point half{std::abs(step.x) / 2 + cell_margin * width, std::abs(step.y) / 2 + cell_margin * width};
    for (int part = 0; part < parts; ++part) {
      const Point middle = from + step * (part + 0.5);
      for (int y = cell_at(middle.y - half.y); y <= cell_at(middle.y + half.y); ++y) {
        for (int x = cell_at(middle.x - half.x); x <= cell_at(middle.x + half.x); ++x)
          sides[y * cells + x] = Side::either;
      }
    }
  }
  // Only an edge can part two neighbours.
  for (int y = 0; y < cells; ++y) {
    Side* row = &sides[std::size_t{cells} * y];
    for (int x = 0; x < cells; ++x) {
      if (row[x] == Side::either) continue;
      const Point middle{(x + 0.5) * width - radius_, (y + 0.5) * width - radius_};
      row[x] = x > 0 && row[x - 1] != Side::either       ? row[x - 1]
               : y > 0 && row[x - cells] != Side::either ? row[x - cells]
               : crossings_to_the_right(0, middle) != 0  ? Side::inside
                                                         : Side::outside;
    }
  }
}

bool Figure::plainly_touches(const Figure& other, const Pose& pose, int first, int end) const {
  if (is_round() || other.is_round()) return false;
  // Floats must place the probes within `cell_margin`.
  if (squared(pose.axis) * other.radius_ * other.radius_ > 400 * radius_ * radius_) return false;
  const Outline& own = indexed();
  const Probes& probes = other.indexed().probes;
  const auto in_cells = [&](double length) { return static_cast<float>(length * own.cells_per_unit); };
  const std::array origin = {in_cells(pose.centre.x + radius_), in_cells(pose.centre.y + radius_)};
  const std::array axis = {in_cells(pose.axis.x), in_cells(pose.axis.y)};
  // No cell on the square's rim is inside.
  const auto cell_at = [](ProbeLanes place) {
    place = place > 0 ? place : 0;
    return __builtin_convertvector(place < cells - 1 ? place : cells - 1, CellLanes);
  };
  for (int at = first / 4; at < end / 4; ++at) {
    const CellLanes row = cell_at(origin[1] + axis[1] * probes.x[at] + axis[0] * probes.y[at]);
    const CellLanes cell = row * cells + cell_at(origin[0] + axis[0] * probes.x[at] - axis[1] * probes.y[at]);
    int sides = 0;
#pragma GCC unroll 4
    for (int lane = 0; lane < 4; ++lane) sides |= static_cast<int>(own.sides[cell[lane]]);
    if ((sides & static_cast<int>(Side::inside)) != 0) return true;
  }
  return false;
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
  const auto& [centre, radius, segment, second] = outline_->nodes[node];
  if (std::abs(point.y - centre.y) > radius || point.x > centre.x + radius) return 0;
  if (second != 0) return crossings_to_the_right(node + 1, point) + crossings_to_the_right(second, point);
  if ((segment.from.y > point.y) == (segment.to.y > point.y)) return 0;
  const bool runs_down = segment.to.y > point.y;
  return (cross(segment.to - segment.from, point - segment.from) > 0) != runs_down ? 0 : runs_down ? 1 : -1;
}

bool Figure::contains(Point point) const {
  if (squared(point) > radius_ * radius_) return false;
  if (is_round()) return squared(point) >= hole_ * hole_;
  const Side side = side_of(point);
  return side == Side::either ? crossings_to_the_right(0, point) != 0 : side == Side::inside;
}

double Figure::nearest(int node, Point point, double bound) const {
  const std::vector<Node>& all = nodes();
  const Node& own = all[node];
  if (squared(point - own.centre) >= (bound + own.radius) * (bound + own.radius)) return bound;
  if (own.second == 0) return std::min(bound, std::sqrt(squared_distance(own.segment, point)));
  const bool is_in_order = squared(point - all[node + 1].centre) < squared(point - all[own.second].centre);
  return nearest(is_in_order ? own.second : node + 1, point,
                 nearest(is_in_order ? node + 1 : own.second, point, bound));
}

double Figure::signed_distance(Point point) const {
  if (is_round())
    return hole_ > 0 ? std::max(length(point) - radius_, hole_ - length(point)) : length(point) - radius_;
  return nearest(0, point, 1e100) * (contains(point) ? -1 : 1);
}

bool Figure::is_nearer(Point point, double distance) const {
  if (is_round()) return signed_distance(point) < distance;
  const Side side = side_of(point);
  if (distance <= 0) return side != Side::outside && !has_edge_within(point, -distance) && contains(point);
  return side == Side::inside || has_edge_within(point, distance) || contains(point);
}

bool Figure::has_edge_within(Point point, double distance) const {
  const Node* all = nodes().data();
  // Nodes wait here whose circles are near enough. That way no branch depends on a single circle.
  std::array<int, 64> open;
  open[0] = 0;
  for (int count = 1; count > 0;) {
    const int node = open[--count];
    const Node& own = all[node];
    if (own.second == 0 ? squared_distance(own.segment, point) < distance * distance
                        : squared(point - own.segment.from) < distance * distance)
      return true;
    if (own.second == 0) continue;
    for (const int child : {own.second, node + 1}) {
      const double reach = distance + all[child].radius;
      open[count] = child;
      count += squared(point - all[child].centre) < reach * reach ? 1 : 0;
    }
  }
  return false;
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
