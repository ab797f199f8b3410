#pragma once

#include <bit>
#include <memory_resource>

#include "deliver/pen/area.hpp"

namespace whorl {

/// Items by the squares that their bounds meet.
class SquareIndex {
 public:
  /// About so many `squares` will be used.
  SquareIndex(double side, double squares)
      : side_(side), per_side_(1 / side), last_fours_(std::bit_ceil(static_cast<std::size_t>(squares) + 1)) {}

  [[nodiscard]] double side() const { return side_; }
  /// An item may have a direction, as a unit vector.
  void add(const Bounds& bounds, std::uint32_t item, const Spot& direction = {}) {
    const Box box = box_of(bounds.low, bounds.high);
    for_each_square(bounds, [&](std::size_t square) {
      Four*& four = last_fours_[square];
      if (four == nullptr || four->count == 4)
        four = new (memory_.allocate(sizeof(Four), alignof(Four))) Four{.before = four};
      for (int side = 0; side < 4; ++side) four->sides[side][four->count] = box[side];
      for (int axis = 0; axis < 2; ++axis)
        four->direction[axis][four->count] = static_cast<float>(direction[axis]);
      four->items[four->count++] = item;
    });
  }
  /// Appends all that meet the bounds, and some of them several times. Those whose line is more than 30
  /// degrees off the direction are left out.
  void find(const Bounds& bounds, std::vector<std::uint32_t>& found, const Spot& direction = {}) const {
    const Box box = box_of(bounds.high, bounds.low);
    for_each_square(bounds, [&](std::size_t square) {
      for (const Four* four = last_fours_[square]; four != nullptr; four = four->before) {
        const Lanes sine = four->direction[0] * static_cast<float>(direction[1]) -
                           four->direction[1] * static_cast<float>(direction[0]);
        const auto meet = (four->sides[0] <= box[0]) & (four->sides[1] <= box[1]) &
                          (four->sides[2] >= box[2]) & (four->sides[3] >= box[3]) & (sine * sine < 0.25F);
        if (std::bit_cast<std::array<std::uint64_t, 2>>(meet) == std::array<std::uint64_t, 2>{}) continue;
        for (int lane = 0; lane < 4; ++lane) {
          if (meet[lane] != 0) found.push_back(four->items[lane]);
        }
      }
    });
  }

 private:
  /// Rounding keeps the order of sides, so bounds that meet still do.
  using Box = std::array<float, 4>;
  using Lanes = float __attribute__((vector_size(16)));
  /// Entries that are tested at once. Those that are unused meet nothing.
  struct alignas(64) Four {
    /// Left, top, right and bottom.
    std::array<Lanes, 4> sides{Lanes{} + HUGE_VALF};
    std::array<Lanes, 2> direction{};
    std::array<std::uint32_t, 4> items{};
    int count = 0;
    /// In the same square.
    const Four* before = nullptr;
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
        take(static_cast<std::size_t>(row * 1000003 + column) & (last_fours_.size() - 1));
    }
  }

  double side_;
  double per_side_;
  std::pmr::monotonic_buffer_resource memory_;
  std::vector<Four*> last_fours_;
};

}  // namespace whorl
