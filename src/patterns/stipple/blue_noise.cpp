#include "patterns/stipple/blue_noise.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <mutex>
#include <numeric>

#include "base/random.hpp"
#include "base/recent.hpp"

namespace whorl::stipple {
namespace {

using Dot = BlueNoise::Dot;

constexpr int candidates_across_a_cell = 6;
/// Candidates with nearly the same room count as equal.
constexpr int steps_of_room = 256;

/// The points so far, in about as many cells.
class RoomFinder {
 public:
  RoomFinder(const std::vector<Dot>& dots, int across)
      : across_(across), cells_(std::size_t{1} * across * across) {
    for (const Dot& dot : dots) add(dot);
  }

  void add(const Dot& dot) {
    Cell& cell = cells_[index_of(dot.y) * across_ + index_of(dot.x)];
    cell.places.at(cell.count++) = {dot.x, dot.y};
  }

  /// The distance to the nearest point, in steps of which `steps_of_room` make a cell's side.
  [[nodiscard]] int room_of(const Dot& dot) const {
    float nearest = 1;
    for (int y = index_of(dot.y) - 1; y <= index_of(dot.y) + 1; ++y) {
      const int turns_down = y < 0 ? -1 : y / across_;
      for (int x = index_of(dot.x) - 1; x <= index_of(dot.x) + 1; ++x) {
        const int turns_across = x < 0 ? -1 : x < across_ ? 0 : 1;
        const Cell& cell = cells_[(y - turns_down * across_) * across_ + x - turns_across * across_];
        for (int at = 0; at < cell.count; ++at) {
          const float dx = cell.places[at][0] - dot.x + static_cast<float>(turns_across);
          const float dy = cell.places[at][1] - dot.y + static_cast<float>(turns_down);
          nearest = std::min(nearest, dx * dx + dy * dy);
        }
      }
    }
    return std::min(static_cast<int>(std::sqrt(nearest) * static_cast<float>(across_ * steps_of_room)),
                    steps_of_room);
  }

 private:
  struct Cell {
    int count = 0;
    /// Points keep over half a side apart, so no more fit.
    std::array<std::array<float, 2>, 7> places{};
  };

  [[nodiscard]] int index_of(float place) const {
    return std::min(static_cast<int>(place * static_cast<float>(across_)), across_ - 1);
  }

  int across_;
  std::vector<Cell> cells_;
};

void double_the_points(const Context& context, std::vector<Dot>& dots, Random& random) {
  const std::size_t wanted = 2 * dots.size();
  const auto across = static_cast<int>(std::ceil(std::sqrt(dots.size())));
  RoomFinder finder(dots, across);
  const int columns = std::max(across * candidates_across_a_cell, 64);
  std::vector<std::vector<Dot>> by_room(steps_of_room + 1);
  for (int row = 0; row < columns; ++row) {
    context.throw_if_stopped();
    for (int column = 0; column < columns; ++column) {
      const Dot dot{static_cast<float>((column + random.unit()) / columns),
                    static_cast<float>((row + random.unit()) / columns)};
      by_room[finder.room_of(dot)].push_back(dot);
    }
  }
  // Room only shrinks, so a candidate is measured again when its turn comes.
  for (int room = steps_of_room; room >= 0; --room) {
    random.shuffle(by_room[room]);
    for (const Dot& dot : by_room[room]) {
      if (const int left = finder.room_of(dot); left < room) {
        by_room[left].push_back(dot);
        continue;
      }
      finder.add(dots.emplace_back(Dot{dot.x, dot.y, static_cast<int>(dots.size())}));
      if (dots.size() == wanted) return;
    }
  }
}

}  // namespace

BlueNoise::BlueNoise(const Context& context, int count, std::int64_t seed)
    : across_(std::max(static_cast<int>(std::sqrt(count / 8)), 1)),
      starts_(across_ * across_ + 1),
      dots_(count) {
  Random random{seed};
  std::vector<Dot> ranked = {{static_cast<float>(random.unit()), static_cast<float>(random.unit())}};
  while (std::ssize(ranked) < count) double_the_points(context, ranked, random);
  const auto cell_of = [&](const Dot& dot) {
    const auto along = [&](double place) { return std::min(static_cast<int>(place * across_), across_ - 1); };
    return along(dot.y) * across_ + along(dot.x);
  };
  for (const Dot& dot : ranked) ++starts_[cell_of(dot)];
  std::inclusive_scan(starts_.begin(), starts_.end(), starts_.begin());
  for (auto dot = ranked.rbegin(); dot != ranked.rend(); ++dot) dots_[--starts_[cell_of(*dot)]] = *dot;
}

std::shared_ptr<const BlueNoise> BlueNoise::of(const Context& context, int count, std::int64_t seed) {
  static Recent<std::pair<int, std::int64_t>, BlueNoise> recent;
  return recent.get({count, seed}, [&] { return BlueNoise(context, count, seed); });
}

}  // namespace whorl::stipple
