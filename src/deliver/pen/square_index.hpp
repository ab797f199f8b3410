#pragma once

#include <bit>

#include "deliver/pen/area.hpp"

namespace whorl {

/// Items by the squares that their bounds meet.
class SquareIndex {
 public:
  /// About so many `squares` will be used.
  SquareIndex(double side, double squares)
      : side_(side), per_side_(1 / side), lists_(std::bit_ceil(static_cast<std::size_t>(squares) + 1)) {}

  [[nodiscard]] double side() const { return side_; }
  void add(const Bounds& bounds, std::uint32_t item) {
    const Box box = box_of(bounds.low, bounds.high);
    for_each_square(bounds, [&](std::size_t square) {
      std::vector<Four>& list = lists_[square];
      if (list.empty() || list.back().count == 4) list.emplace_back();
      Four& four = list.back();
      for (int side = 0; side < 4; ++side) four.sides[side][four.count] = box[side];
      four.items[four.count++] = item;
    });
  }
  /// Appends all that meet the bounds, and some of them several times.
  void find(const Bounds& bounds, std::vector<std::uint32_t>& found) const {
    const Box box = box_of(bounds.high, bounds.low);
    for_each_square(bounds, [&](std::size_t square) {
      std::size_t count = found.size();
      found.resize(count + 4 * lists_[square].size());
      for (const Four& four : lists_[square]) {
        const auto meet = (four.sides[0] <= box[0]) & (four.sides[1] <= box[1]) & (four.sides[2] >= box[2]) &
                          (four.sides[3] >= box[3]);
        // A branch here would be mispredicted for each that meets.
        for (int lane = 0; lane < 4; ++lane) {
          found[count] = four.items[lane];
          count -= meet[lane];
        }
      }
      found.resize(count);
    });
  }

 private:
  /// Rounding keeps the order of sides, so bounds that meet still do.
  using Box = std::array<float, 4>;
  using Lanes = float __attribute__((vector_size(16)));
  /// Entries that are tested at once. Those that are unused meet nothing.
  struct Four {
    /// Left, top, right and bottom.
    std::array<Lanes, 4> sides{Lanes{} + HUGE_VALF};
    std::array<std::uint32_t, 4> items{};
    int count = 0;
  };

  static Box box_of(const Spot& first, const Spot& second) {
    return {static_cast<float>(first[0]), static_cast<float>(first[1]), static_cast<float>(second[0]),
            static_cast<float>(second[1])};
  }

  /// Distant squares may share a number.
  template <typename Take>
  void for_each_square(const Bounds& bounds, const Take& take) const {
    const auto square = [&](double place) { return static_cast<std::int64_t>(place * per_side_); };
    const std::int64_t left = square(bounds.low[0]);
    const std::int64_t right = square(bounds.high[0]);
    for (std::int64_t row = square(bounds.low[1]), bottom = square(bounds.high[1]); row <= bottom; ++row) {
      for (std::int64_t column = left; column <= right; ++column)
        take(static_cast<std::size_t>(row * 1000003 + column) & (lists_.size() - 1));
    }
  }

  double side_;
  double per_side_;
  std::vector<std::vector<Four>> lists_;
};

}  // namespace whorl
