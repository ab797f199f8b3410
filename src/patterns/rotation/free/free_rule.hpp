#pragma once

#include <vector>

#include "patterns/rotation/lattice/method.hpp"

namespace whorl::rotation {

constexpr int max_order = 36;

/// Inductive Rotation with any count of turns and any pivots, as in Sippl (2015), section 3.5.1.
class FreeRule {
 public:
  /// `pivots` are those of iterations 1, 2 and so on. A tile has the shape that `shape` and `mask` give.
  FreeRule(int order, const std::vector<Offset>& pivots, Method shape, Mask mask);

  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] int iterations() const { return static_cast<int>(radii_.size()) - 1; }
  [[nodiscard]] Offset last_pivot() const { return last_pivot_; }

  /// The unit vector of a rotation.
  [[nodiscard]] Offset direction(int rotation) const;

  /// From the pivot of a copy with this rotation to the pivot of iteration `level`, about which it was
  /// turned.
  [[nodiscard]] Offset step(int level, int rotation) const { return steps_[(level - 1) * order_ + rotation]; }

  /// Of a circle about its last pivot that holds the pattern of `level` iterations.
  [[nodiscard]] double radius(int level) const { return radii_[level]; }

  /// How far the whole pattern reaches from its last pivot, along each axis.
  [[nodiscard]] Offset reach() const { return reach_; }

 private:
  int order_;
  Offset last_pivot_{1, 1};
  std::vector<Offset> steps_;
  std::vector<double> radii_;
  Offset reach_;
};

}  // namespace whorl::rotation
