#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/context.hpp"
#include "patterns/common/point.hpp"

namespace whorl::stipple {

/// Ranked points in a unit square whose edges wrap. Those up to any rank lie evenly, and in no rows.
///
/// Each point is put where there is most room, which is the farthest-point sampling of Eldar, Lindenbaum,
/// Porat and Zeevi (1997). Here that place is sought among random candidates, drawn anew whenever the count
/// has doubled.
class BlueNoise {
 public:
  struct Dot {
    float x = 0;
    float y = 0;
    int rank = 0;
  };

  /// More would take seconds, and no eye finds the repeat of so many.
  static constexpr int most_points = 1 << 19;

  /// `count` is a power of two. The last few sets are remembered, for the studio's next view.
  static std::shared_ptr<const BlueNoise> of(const Context& context, int count, std::int64_t seed);
  BlueNoise(const Context& context, int count, std::int64_t seed);

  [[nodiscard]] int cells_across() const { return across_; }
  /// The points in one square of a grid, by rank.
  [[nodiscard]] std::span<const Dot> cell(std::int64_t column, std::int64_t row) const {
    const std::int64_t at = row * across_ + column;
    return {dots_.begin() + starts_[at], dots_.begin() + starts_[at + 1]};
  }

 private:
  int across_;
  std::vector<int> starts_;
  std::vector<Dot> dots_;
};

// The self-similar hierarchical tile of Lagae (2007), §4.7. Four copies at half the size hold its own points.

constexpr int self_similar_points = 16;

/// The 64 points of those copies in the unit square, by rank. The tile's own come first.
const std::vector<Point>& ranked_points();

}  // namespace whorl::stipple
