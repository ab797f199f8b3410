#pragma once

#include "patterns/fill/ground.hpp"

namespace whorl::fill {

/// A figure at its place.
struct Obstacle {
  Pose pose;
  /// The length of the pose's axis, and the radius of the circle that holds the figure with its margin.
  double scale = 1;
  double reach = 1;
  const Figure* figure = nullptr;
  bool is_disc = false;
  /// Half of the least gap. It counts as a part of the figure.
  double margin = 0;

  Obstacle(const Figure& own, Point centre, Point unit_axis, double size, double own_margin);

  /// `distance` is negative inside.
  [[nodiscard]] bool is_nearer(Point point, double distance) const {
    return is_disc ? length(point - pose.centre) - reach < distance
                   : figure->is_nearer(pose.local(point), (distance + margin) / scale);
  }
  /// In this one's frame.
  [[nodiscard]] Pose pose_of(const Obstacle& other) const {
    return {pose.local(other.pose.centre), Pose{{}, pose.axis}.local(other.pose.axis)};
  }
  [[nodiscard]] bool touches(const Obstacle& other) const;
};

/// The wall and the motifs so far, in a grid that grows finer as they grow in number.
class Obstacles {
 public:
  /// The ground must outlive them.
  explicit Obstacles(const Ground& ground);

  [[nodiscard]] const std::vector<Obstacle>& all() const { return all_; }
  [[nodiscard]] bool any_touches(const Obstacle& motif) const;

  /// On a periodic ground it comes with each copy that lies within `beyond` of the ground.
  void add(const Obstacle& motif, double beyond);

 private:
  /// The circle is repeated here, so that most are passed over without a look at the obstacle.
  struct Entry {
    Point centre;
    float reach = 0;
    int index = 0;
  };

  [[nodiscard]] bool touches_an_owner(const Obstacle& motif) const;
  void claim_cells(std::size_t index);
  [[nodiscard]] Region cells_under(const Obstacle& obstacle) const;
  void enter(int index);
  void regrid();

  const Ground& ground_;
  /// The wall, if any, comes first and is in no cell.
  std::vector<Obstacle> all_;
  std::size_t regrid_at_ = 0;
  double cells_per_unit_ = 1;
  PixelSize grid_;
  std::vector<std::vector<Entry>> cells_;
  /// A map of the ground, with the obstacle that covers the middle of each cell, or 0. It is only a hint.
  std::vector<std::uint16_t> owners_;
  /// Only `any_touches` uses it.
  mutable std::vector<int> doubtful_;
};

}  // namespace whorl::fill
