#include "patterns/scatter/dart_board.hpp"

#include <algorithm>
#include <tuple>

#include "base/error.hpp"
#include "patterns/common/point.hpp"
#include "patterns/common/solid/point3.hpp"

namespace whorl::scatter {
namespace {

constexpr int darts_for_a_point = 400;
constexpr int rounds_of_pushing = 2000;
constexpr int attempts_at_a_board = 20;

/// The points on a board, in a grid whose cells are no narrower than their distance.
template <typename Place>
class Darts {
 public:
  explicit Darts(const DartBoard<Place>& board) : board_(board) {
    std::size_t cells = 1;
    for (std::size_t axis = 0; axis < axes.size(); ++axis)
      cells *= counts_[axis] = static_cast<int>(board.size.*axes[axis] / board.distance);
    cells_.resize(cells);
    for (const Place point : board.fixed) add(wrapped(point));
  }

  [[nodiscard]] const std::vector<Place>& points() const { return points_; }

  void add(Place point) {
    cells_[cell_of(point)].push_back(static_cast<int>(points_.size()));
    points_.push_back(point);
  }

  void move(int index, Place to) {
    std::erase(cells_[cell_of(points_[index])], index);
    cells_[cell_of(points_[index] = to)].push_back(index);
  }

  /// The first dart that has room, or else the one that has most.
  Place best_dart(Random& random) const {
    Place best;
    double most = -1;
    for (int thrown = 0; thrown < darts_for_a_point && most < board_.distance * board_.distance;) {
      Place dart;
      for (const auto axis : axes) dart.*axis = random.unit() * board_.size.*axis;
      if (!board_.is_free(dart)) continue;
      ++thrown;
      double nearest = HUGE_VAL;
      // Most darts are beaten by a point of their own cell.
      for (const int other : cells_[cell_of(dart)])
        nearest = std::min(nearest, squared(dart - points_[other]));
      if (nearest <= most) continue;
      const auto beats = [&](int /*other*/, Place step) {
        return (nearest = std::min(nearest, squared(step))) <= most;
      };
      if (any_near(dart, beats)) continue;
      best = dart;
      most = nearest;
    }
    return best;
  }

  /// Moves a point away from those that are too near, and tells whether there were any.
  bool push(int index, Random& random) {
    Place away;
    bool is_crowded = false;
    std::ignore = any_near(points_[index], [&](int other, Place step) {
      if (other == index || squared(step) >= board_.distance * board_.distance) return false;
      is_crowded = true;
      away = away + step * (1.01 * board_.distance / (length(step) + 1e-9) - 1);
      return false;
    });
    if (!is_crowded) return false;
    // The shake lets it slide along a border, and out from between two others.
    Place shake;
    for (const auto axis : axes)
      shake.*axis = (random.unit() - 0.5) * (length(away) + 0.01 * board_.distance);
    const Place to = wrapped(points_[index] + away * 0.8 + shake);
    if (board_.is_free(to)) move(index, to);
    return true;
  }

 private:
  static constexpr auto axes = Place::axes();

  [[nodiscard]] Place wrapped(Place point) const {
    for (const auto axis : axes)
      point.*axis -= std::floor(point.*axis / board_.size.*axis) * board_.size.*axis;
    return point;
  }

  [[nodiscard]] int cell_along(std::size_t axis, Place point) const {
    return std::min(static_cast<int>(point.*axes[axis] / board_.size.*axes[axis] * counts_[axis]),
                    counts_[axis] - 1);
  }

  [[nodiscard]] int cell_of(Place point) const {
    int cell = 0;
    for (std::size_t axis = axes.size(); axis-- > 0;) cell = cell * counts_[axis] + cell_along(axis, point);
    return cell;
  }

  /// Asks about each near point, with the step from it to `point`, until one answer is yes. It has taken a
  /// cell along each axis from `left` on.
  template <std::size_t left = axes.size(), typename Take>
  [[nodiscard]] bool any_near(Place point, const Take& take, int cell = 0) const {
    if constexpr (left == 0) {
      for (const int other : cells_[cell]) {
        if (take(other, point - points_[other])) return true;
      }
    } else {
      const int count = counts_[left - 1];
      const int own = cell_along(left - 1, point);
      for (int at = own - 1; at <= own + 1; ++at) {
        const int turns = at < 0 ? -1 : at < count ? 0 : 1;
        Place shifted = point;
        shifted.*axes[left - 1] -= turns * board_.size.*axes[left - 1];
        if (any_near<left - 1>(shifted, take, cell * count + at - turns * count)) return true;
      }
    }
    return false;
  }

  const DartBoard<Place>& board_;
  std::array<int, axes.size()> counts_{};
  std::vector<std::vector<int>> cells_;
  std::vector<Place> points_;
};

/// Nothing if it fails.
template <typename Place>
std::vector<Place> one_attempt(const DartBoard<Place>& board, int count, Random& random) {
  Darts<Place> darts(board);
  const auto first = static_cast<int>(board.fixed.size());
  for (int index = 0; index < count; ++index) darts.add(darts.best_dart(random));
  for (int round = 1; round <= rounds_of_pushing; ++round) {
    std::vector<int> crowded;
    for (int index = first; index < first + count; ++index) {
      if (darts.push(index, random)) crowded.push_back(index);
    }
    if (crowded.empty()) return {darts.points().begin() + first, darts.points().end()};
    // A point may be caught in a pocket.
    if (round % 40 == 0) darts.move(crowded[random.below(std::ssize(crowded))], darts.best_dart(random));
  }
  return {};
}

}  // namespace

template <typename Place>
std::vector<Place> throw_darts(const DartBoard<Place>& board, std::int64_t count, Random random) {
  for (int attempt = 0; attempt < attempts_at_a_board && count > 0; ++attempt) {
    std::vector<Place> points = one_attempt(board, static_cast<int>(count), random);
    if (!points.empty()) return points;
  }
  fail(Fault::usage, "the points do not fit a tile at that --radius; lower it, or raise --points");
}

template std::vector<Point> throw_darts(const DartBoard<Point>&, std::int64_t, Random);
template std::vector<Point3> throw_darts(const DartBoard<Point3>&, std::int64_t, Random);

}  // namespace whorl::scatter
