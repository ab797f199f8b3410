#include "patterns/stipple/blue_noise.hpp"

#include <algorithm>
#include <array>

#include <numeric>
#include <utility>

#include "base/pipeline.hpp"
#include "base/random.hpp"
#include "base/recent.hpp"

namespace whorl::stipple {
namespace {

using Dot = BlueNoise::Dot;

constexpr int candidates_across_a_cell = 6;
/// Candidates with nearly the same room count as equal.
constexpr int steps_of_room = 256;

/// The points have usually doubled before this little room is left, so candidates with less need not be kept.
constexpr int usual_least_room = 135;

struct Place {
  float x = 0;
  float y = 0;
};

/// Each candidate lies at a random place in its own square of a fine grid. A cell has the area of one point
/// before the doubling, and a point matters only to the cells around its own. Those that are kept are
/// numbered cell by cell.
class Candidates {
 public:
  Candidates(const Context& context, const std::vector<Dot>& dots, Random& random, int least_room)
      : across_(static_cast<int>(std::ceil(std::sqrt(dots.size())))),
        columns_(std::max(across_ * candidates_across_a_cell, 64)),
        least_room_(least_room) {
    std::vector<std::vector<Dot>> by_band(across_);
    for (const Dot& dot : dots) by_band[cell_of(dot.y)].push_back(dot);
    std::vector<Band> bands(across_);
    places_.reserve(least_room > 0 ? 9 * dots.size() : 0);
    run_pipeline(
        context, across_,
        [&](int /*thread*/, std::int64_t band, Packet& /*packet*/) {
          bands[band] = band_of(static_cast<int>(band), by_band, random);
        },
        [&](std::int64_t band, const Packet& /*packet*/) { append(std::exchange(bands[band], {})); });
    starts_.push_back(static_cast<int>(places_.size()));
    random.skip(std::uint64_t{2} * columns_ * columns_);
  }

  /// By the room that they had at first. Each list goes row by row through the fine grid.
  std::vector<std::vector<int>> by_room{steps_of_room + 1};

  [[nodiscard]] int room_of(int candidate) const { return rooms_[candidate]; }
  [[nodiscard]] Place place_of(int candidate) const { return places_[candidate]; }

  void make_room_for(Place dot) {
    for (int down = -1; down <= 1; ++down) {
      const Wrapped row = wrapped(cell_of(dot.y) + down);
      const int* starts = &starts_[std::size_t{1} * row.cell * across_];
      for_each_run(cell_of(dot.x), [&](int first, int end, float turns) {
        for (int at = starts[first], last = starts[end]; at < last; ++at) {
          const float nearest =
              squared_step(dot.x - places_[at].x + turns, dot.y - places_[at].y + row.turns);
          rooms_[at] = std::min<int>(rooms_[at], room_at(nearest));
        }
      });
    }
  }

  /// Points come in a random order, and would wait for memory most of the time. The compiler would drop a
  /// call of this.
  [[gnu::always_inline]] void fetch_around(int candidate, bool has_place) const {
    __builtin_prefetch(&places_[candidate]);
    for (int down = -1; has_place && down <= 1; ++down) {
      const int cell =
          wrapped(cell_of(places_[candidate].y) + down).cell * across_ + cell_of(places_[candidate].x);
      for (int step = -1; step <= 1; ++step)
        __builtin_prefetch(places_.data() + starts_[cell] + std::int64_t{8} * step);
      __builtin_prefetch(rooms_.data() + starts_[cell]);
    }
  }

 private:
  /// The candidates of one row of cells that have room enough.
  struct Band {
    std::vector<Place> places;
    std::vector<std::int16_t> rooms;
    std::vector<int> starts;
    std::vector<std::vector<int>> by_row;
  };
  /// A cell inside the square, and the whole turns that take a point outside it to its image beside that
  /// cell.
  struct Wrapped {
    int cell = 0;
    float turns = 0;
  };

  static float squared_step(float across, float down) { return across * across + down * down; }
  /// From the square of a distance to steps, of which `steps_of_room` make a cell's side.
  [[nodiscard]] int room_at(float nearest) const {
    return std::min(static_cast<int>(std::sqrt(nearest) * static_cast<float>(across_ * steps_of_room)),
                    steps_of_room);
  }
  [[nodiscard]] int cell_of(float place) const {
    return std::min(static_cast<int>(place * static_cast<float>(across_)), across_ - 1);
  }
  [[nodiscard]] int first_column_of(int cell) const {
    return columns_ == across_ * candidates_across_a_cell ? cell * candidates_across_a_cell
                                                          : cell * columns_ / across_;
  }
  [[nodiscard]] Wrapped wrapped(int cell) const {
    return cell < 0         ? Wrapped{cell + across_, 1}
           : cell < across_ ? Wrapped{cell, 0}
                            : Wrapped{cell - across_, -1};
  }

  /// The three cells around one along a row, in stretches that do not wrap.
  template <typename Take>
  void for_each_run(int cell, const Take& take) const {
    take(std::max(cell - 1, 0), std::min(cell + 2, across_), 0.0F);
    if (cell == 0) take(across_ - 1, across_, 1.0F);
    if (cell == across_ - 1) take(0, 1, -1.0F);
  }

  void append(const Band& band) {
    const auto first = static_cast<int>(places_.size());
    for (const int start : band.starts) starts_.push_back(first + start);
    places_.insert(places_.end(), band.places.begin(), band.places.end());
    rooms_.insert(rooms_.end(), band.rooms.begin(), band.rooms.end());
    for (const std::vector<int>& row : band.by_row) {
      for (const int at : row) by_room[band.rooms[at]].push_back(first + at);
    }
  }

  [[nodiscard]] Band band_of(int number, const std::vector<std::vector<Dot>>& dots, Random random) const {
    const int top = first_column_of(number);
    const int rows = first_column_of(number + 1) - top;
    // Column by column, so that the candidates near a point lie together.
    std::vector<float> xs(std::size_t{1} * rows * columns_);
    std::vector<float> ys(xs.size());
    std::vector<float> nearest(xs.size(), 1);
    random.skip(std::uint64_t{2} * top * columns_);
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns_; ++column) {
        xs[column * rows + row] = static_cast<float>((column + random.unit()) / columns_);
        ys[column * rows + row] = static_cast<float>((top + row + random.unit()) / columns_);
      }
    }
    for (int down = -1; down <= 1; ++down) {
      const Wrapped row = wrapped(number + down);
      for (const Dot dot : dots[row.cell]) {
        for_each_run(cell_of(dot.x), [&](int first, int end, float turns) {
          for (int at = first_column_of(first) * rows, last = first_column_of(end) * rows; at < last; ++at)
            nearest[at] =
                std::min(nearest[at], squared_step(dot.x - xs[at] + turns, dot.y - ys[at] - row.turns));
        });
      }
    }
    return roomy_among(rows, xs, ys, nearest);
  }

  [[nodiscard]] Band roomy_among(int rows, const std::vector<float>& xs, const std::vector<float>& ys,
                                 const std::vector<float>& nearest) const {
    const float least = squared_step(
        0.999F * static_cast<float>(least_room_) / static_cast<float>(across_ * steps_of_room), 0);
    Band band;
    std::vector<int> roomy(xs.size() + 1);
    int count = 0;
    for (int cell = 0; cell < across_; ++cell) {
      band.starts.push_back(count);
      // A branch here would often be guessed wrong.
      for (int at = first_column_of(cell) * rows, end = first_column_of(cell + 1) * rows; at < end; ++at) {
        roomy[count] = at;
        count += nearest[at] >= least ? 1 : 0;
      }
    }
    band.by_row.resize(rows);
    for (const int at : std::span(roomy).first(count)) {
      band.by_row[at % rows].push_back(static_cast<int>(band.places.size()));
      band.places.push_back({xs[at], ys[at]});
      band.rooms.push_back(static_cast<std::int16_t>(room_at(nearest[at])));
    }
    return band;
  }

  int across_;
  int columns_;
  int least_room_;
  std::vector<Place> places_;
  std::vector<std::int16_t> rooms_;
  /// The first candidate of each cell, and their count.
  std::vector<int> starts_;
};

/// Whether the candidates with that much room were enough.
bool double_the_points(const Context& context, std::vector<Dot>& dots, Random& random, int least_room) {
  const std::size_t wanted = 2 * dots.size();
  Candidates candidates(context, dots, random, least_room);

  // Room only shrinks, so a candidate that has lost some by its turn waits for a later one.
  for (int room = steps_of_room; room >= least_room; --room) {
    context.throw_if_stopped();
    std::vector<int>& list = candidates.by_room[room];
    random.shuffle(list);
    // Most have lost room before this turn began, and only the others may become points.
    std::vector<int> hopeful;
    std::ranges::copy_if(list, std::back_inserter(hopeful),
                         [&](int each) { return candidates.room_of(each) == room; });
    std::size_t next = 0;
    for (const int each : list) {
      if (next < hopeful.size() && each == hopeful[next]) {
        candidates.fetch_around(hopeful[std::min(next + 12, hopeful.size() - 1)], false);
        candidates.fetch_around(hopeful[std::min(++next + 4, hopeful.size() - 1)], true);
      }
      const int left = candidates.room_of(each);
      if (left < room && left >= least_room) candidates.by_room[left].push_back(each);
      if (left < room) continue;
      const Place place = candidates.place_of(each);
      candidates.make_room_for(place);
      dots.push_back({place.x, place.y, static_cast<int>(dots.size())});
      if (dots.size() == wanted) return true;
    }
  }
  return false;
}

}  // namespace

BlueNoise::BlueNoise(const Context& context, int count, std::int64_t seed)
    : across_(std::max(static_cast<int>(std::sqrt(count / 8)), 1)),
      starts_(across_ * across_ + 1),
      dots_(count) {
  Random random{seed};
  std::vector<Dot> ranked = {{static_cast<float>(random.unit()), static_cast<float>(random.unit())}};
  for (int before = 1; before < count; before *= 2) {
    const Random start = random;
    if (double_the_points(context, ranked, random, usual_least_room)) continue;
    ranked.resize(before);
    double_the_points(context, ranked, random = start, 0);
  }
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
