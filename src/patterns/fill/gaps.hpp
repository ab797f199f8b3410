#pragma once

#include "base/context.hpp"
#include "base/random.hpp"
#include "patterns/fill/obstacles.hpp"

namespace whorl::fill {

/// Squares that cover every place where a disc still has room, found by a quadtree. A place that is drawn
/// evenly from them and then proves free is as random as one from the whole region, and takes far fewer
/// trials.
class Gaps {
 public:
  /// They lie between (0, 0) and `size`, and are divided until they are at most `finest` wide.
  Gaps(const Context& context, Point size, std::vector<const Obstacle*> obstacles, double radius,
       double finest);

  [[nodiscard]] std::size_t count() const { return count_; }
  /// The distances that it took to find them.
  [[nodiscard]] std::int64_t work() const { return work_; }
  /// There must be a square. The place may lie just beyond the ground.
  [[nodiscard]] Point random_place(Random& random) const;

 private:
  static constexpr int levels = 24;

  /// Floats hold these powers of two and their sums exactly.
  struct Square {
    float x = 0;
    float y = 0;
    float side = 0;
  };

  /// `near_` from `first` on holds the obstacles that may matter.
  void search(const Context& context, const Square& square, std::size_t first);

  Point size_;
  double radius_;
  double finest_;
  std::int64_t work_ = 0;
  std::vector<const Obstacle*> near_;
  std::size_t count_ = 0;
  /// By how often they were halved: their corners, and the area up to and with them.
  std::array<std::vector<std::array<float, 2>>, levels> squares_;
  std::array<double, levels> areas_{};
};

}  // namespace whorl::fill
