#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "patterns/common/point.hpp"

namespace whorl {

/// The corners of a closed polygon: clockwise around what it holds, and so anticlockwise around a hole.
using Loop = std::vector<Point>;

double area_of(const Loop& loop);

struct Segment {
  Point from;
  Point to;
};

/// Whether they have a point in common.
bool meet(const Segment& a, const Segment& b);
double squared_distance(const Segment& segment, Point point);

/// Where a figure lies: its origin, and its unit vector along x.
struct Pose {
  Point centre;
  Point axis{1, 0};

  [[nodiscard]] Point placed(Point local) const { return centre + turned(local, axis); }
  [[nodiscard]] Point local(Point point) const {
    return turned(point - centre, {axis.x, -axis.y}) * (1 / squared(axis));
  }
};

/// A figure that is a ring around the origin, or is bounded by loops. It may have holes and several parts.
/// Copies share their data.
class Figure {
 public:
  /// With no hole, a disc.
  static Figure ring(double hole, double radius = 1);
  explicit Figure(std::vector<Loop> all);

  [[nodiscard]] bool is_round() const { return loops().empty(); }
  [[nodiscard]] double hole() const { return hole_; }
  /// Of the circle around the origin that holds it.
  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] const std::vector<Loop>& loops() const { return outline_->loops; }
  [[nodiscard]] double area() const;
  /// Each of its parts has two points at least this far apart.
  [[nodiscard]] double least_part() const { return least_part_; }
  [[nodiscard]] Figure without_holes() const;
  /// In the x axis.
  [[nodiscard]] Figure mirrored() const;

  [[nodiscard]] bool contains(Point point) const;
  /// To the nearest edge; negative inside.
  [[nodiscard]] double signed_distance(Point point) const;
  /// Whether that is less than `distance`, which is much quicker to tell.
  [[nodiscard]] bool is_nearer(Point point, double distance) const;
  /// Whether it comes within `gap` of another figure. That and the pose are given in this one's frame.
  [[nodiscard]] bool touches(const Figure& other, const Pose& pose, double gap = 0) const;

  // These show most touches in a small part of that time, and never a false one.

  /// Points along the outline of a figure that is not round. The first few are well spread too.
  static constexpr int probe_count = 128;
  [[nodiscard]] Point probe(int number) const {
    const Probes& probes = indexed().probes;
    return {probes.x[number / 4][number % 4], probes.y[number / 4][number % 4]};
  }
  [[nodiscard]] bool plainly_contains(Point point) const {
    return !is_round() && side_of(point) == Side::inside;
  }
  /// Whether it plainly contains one of the other's probes. `first` and `end` are multiples of 4.
  [[nodiscard]] bool plainly_touches(const Figure& other, const Pose& pose, int first, int end) const;

 private:
  /// The square around the figure has so many cells a side.
  static constexpr int cells = 192;
  enum class Side : std::uint8_t { outside, inside, either };

  /// A circle around one segment, or around those of the next node and of node `second`.
  struct Node {
    Point centre;
    double radius = 0;
    Segment segment;
    int second = 0;
  };

  using ProbeLanes = float __attribute__((vector_size(16)));
  using CellLanes = int __attribute__((vector_size(16)));
  struct Probes {
    std::array<ProbeLanes, probe_count / 4> x;
    std::array<ProbeLanes, probe_count / 4> y;
  };

  struct Outline {
    std::vector<Loop> loops;
    /// They take eight times the memory, so they are made when they are first needed.
    std::vector<Node> nodes{};
    /// These come with the nodes: by cell, row by row, and points that are spread along the loops.
    std::vector<Side> sides{};
    double cells_per_unit = 0;
    Probes probes{};
    std::atomic<bool> has_nodes = false;
    std::mutex mutex{};
  };

  Figure() = default;
  /// With its nodes, and all that comes with them.
  [[nodiscard]] const Outline& indexed() const {
    if (!outline_->has_nodes.load(std::memory_order_acquire)) make_nodes();
    return *outline_;
  }
  [[nodiscard]] const std::vector<Node>& nodes() const { return indexed().nodes; }
  void make_nodes() const;
  void find_sides(const std::vector<Segment>& segments) const;
  void spread_probes(const std::vector<Segment>& segments) const;
  [[nodiscard]] Side side_of(Point point) const {
    const Outline& outline = indexed();
    const Point place = (point + Point{radius_, radius_}) * outline.cells_per_unit;
    if (!(place.x >= 0 && place.y >= 0 && place.x < cells && place.y < cells)) return Side::either;
    return outline.sides[static_cast<int>(place.y) * cells + static_cast<int>(place.x)];
  }
  void add_nodes(std::vector<Segment>::iterator first, std::vector<Segment>::iterator last) const;
  /// Signed by their direction, so that loops may overlap, as those of joined letters do.
  [[nodiscard]] int crossings_to_the_right(int node, Point point) const;
  [[nodiscard]] double nearest(int node, Point point, double bound) const;
  [[nodiscard]] bool has_edge_within(Point point, double distance) const;
  [[nodiscard]] bool edges_meet_ring(int node, Point centre, double hole, double radius) const;
  [[nodiscard]] bool edges_meet(int node, const Figure& other, int other_node, const Pose& pose, double scale,
                                double gap) const;

  double hole_ = 0;
  double radius_ = 0;
  double least_part_ = HUGE_VAL;
  std::shared_ptr<Outline> outline_ = std::make_shared<Outline>();
};

/// Moves the middle of the loops' box to the origin, scales them to just fit the unit circle, and turns their
/// direction if that makes their area positive.
std::vector<Loop> fitted_to_unit_circle(std::vector<Loop> loops);

std::vector<std::string> shape_names();

/// A name, a name and the size of its hole ("star:0.5"), or corners ("0,0 2,0 0,1"). It just fits the unit
/// circle.
Figure parse_shape(const std::string& text);

/// Johan Gielis's curves (2003). The text is "superformula:M:N1:N2:N3", where each parameter is a Spread, and
/// those that are left out vary. If any varies, there are `variants` figures, and else one.
std::vector<Figure> superformula_figures(const std::string& text, int variants, std::int64_t seed);

}  // namespace whorl
