// Places motifs one after another, each at a random place where it touches nothing.
//
// The idea. Throwing a motif at the whole region misses more often the fuller the region is. So each figure
// is given a core, the largest disc inside it, and is thrown only at the gaps where that disc still has room.
// Finding the gaps is itself slow, so one search serves a run of motifs.
//
// The invariant. The gaps cover every place where the motif could land, and only the exact test in
// Obstacles decides. So the numbers below change the speed, and which random numbers are used, but never
// let motifs touch or make one free place likelier than another. Changing one changes the pixels.
//
// A worked case. With N = 2 and an effort of 0, a search before motif 98 serves a run of (98 + 2) / 2 more,
// up to motif 148, and looks for room for that last and smallest one. If the trials then cost twice what the
// search did, the effort rises to 1, and the next search divides its squares once more.

#include "patterns/fill/placer.hpp"

#include <deque>
#include <map>

#include "patterns/fill/gaps.hpp"
#include "patterns/fill/own_images.hpp"

namespace whorl::fill {
namespace {

/// A trial takes about as long as this many of the distances that Gaps::work counts.
constexpr std::int64_t work_of_a_trial = 30;
/// It bounds the squares' memory: 8 bytes each, and a finer search may make four times as many.
constexpr std::size_t most_gaps = 1 << 22;

/// Each is thrown into a gap, so it stands for many over the whole region. Later motifs need more. One that
/// has used them all is taken to have no place, and the fill halts.
std::int64_t most_trials_for(std::int64_t motif) {
  return std::min<std::int64_t>(200000 + 3000 * motif, 3000000);
}

/// Keeps gaps for figures of like cores. Lengths are those of a figure with the whole region's area.
class GapKeeper {
 public:
  void serve(double core, double reach, bool is_hollow) {
    core_ = std::min(core_, core);
    reach_ = std::max(reach_, reach);
    is_hollow_ |= is_hollow;
  }

  /// Call it for each trial. One set of gaps serves a run of motifs, so it is found for the last and
  /// smallest. More effort means finer squares and shorter runs. It rises and falls so that trials and
  /// searches take about as long.
  const Gaps& gaps_for(const Context& context, std::int64_t index, const FillSpec& spec,
                       const Obstacles& obstacles) {
    ++trials_;
    // Only a round figure's gaps close in on its free places, so only there do very fine squares pay.
    const int most_effort = core_ > 0.99 * reach_ ? 13 : 5;
    if (gaps_) {
      // Trials have cost twice the search. The allowance keeps the first, cheap searches from counting.
      const bool is_wasteful = trials_ * work_of_a_trial > 2 * gaps_->work() + 10000;
      const bool can_try_harder = effort_ < most_effort && gaps_->count() < most_gaps;
      if (index < run_end_ && !(is_wasteful && (can_try_harder || index > run_start_))) return *gaps_;
      if (is_wasteful && can_try_harder) ++effort_;
      // The search cost four times its trials, so the next may be coarser.
      if (trials_ * work_of_a_trial * 4 < gaps_->work() && effort_ > 0) --effort_;
    }
    // A run is half as long as all before it. Only the highest efforts halve it further, since the motifs of
    // a shorter run are nearer in size, and so leave fewer false gaps.
    const double run = std::ldexp(static_cast<double>(index) + spec.rule.n(),
                                  -std::max(effort_ - std::min(most_effort - 2, 5), 1));
    run_start_ = index;
    run_end_ = index + 1 + static_cast<std::int64_t>(run);
    trials_ = 0;
    // A hollow motif may close around anything narrower than itself.
    const double narrowest =
        is_hollow_ ? 2 * reach_ * std::sqrt(spec.rule.share_of(static_cast<double>(index))) : 0;
    std::vector<const Obstacle*> blocking;
    for (const Obstacle& obstacle : obstacles.all()) {
      if (obstacle.figure->least_part() * obstacle.scale >= narrowest) blocking.push_back(&obstacle);
    }
    const double size = std::sqrt(spec.rule.share_of(static_cast<double>(run_end_ - 1)));
    // The finest squares are 16 motif radii wide at no effort, and half that with each step.
    return gaps_.emplace(context, spec.ground.size, std::move(blocking), core_ * size + spec.ground.gap / 2,
                         std::ldexp(reach_ * size + spec.ground.gap / 2, 4 - effort_));
  }

 private:
  double core_ = HUGE_VAL;
  double reach_ = 0;
  bool is_hollow_ = false;
  std::optional<Gaps> gaps_;
  int effort_ = 0;
  std::int64_t run_start_ = 0;
  std::int64_t run_end_ = 0;
  std::int64_t trials_ = 0;
};

class Placer {
 public:
  Placer(const FillSpec& spec, std::int64_t most_trials, Progress& progress)
      : spec_(spec),
        obstacles_(spec.ground),
        random_{spec.seed},
        trials_left_(most_trials),
        progress_(progress) {
    for (const Figure& figure : spec.figures) {
      progress_.context().throw_if_stopped();
      if (spec.ground.wallpaper)
        own_images_.emplace_back(*spec.ground.wallpaper, figure, kinds_.size() < spec.first_picture);
      // This copy's tree goes with it, and the figure gets one only if it is placed.
      const Figure outer = figure.without_holes();
      const Core filled = core_of(outer, {-1, -1}, {1, 1});
      const bool has_holes = figure.hole() > 0 || outer.loops().size() < figure.loops().size();
      const Core solid = has_holes ? core_of(figure, {-1, -1}, {1, 1}) : filled;
      // A ring's own material holds only a tiny disc, which would fit almost anywhere.
      const bool is_hollow = filled.radius > 1.5 * solid.radius;
      const Core core = is_hollow ? filled : solid;
      const double scale = std::sqrt(spec.ground.area / figure.area());
      // Figures share their gaps if the cubes of their cores' radii lie within the same power of two.
      GapKeeper& keeper = keepers_[{std::ilogb(std::pow(core.radius * scale, 3)), is_hollow}];
      keeper.serve(core.radius * scale, figure.radius() * scale, is_hollow);
      kinds_.push_back({core.centre, scale, &keeper});
      most_reach_ = std::max(most_reach_, figure.radius() * scale);
    }
  }

  /// `counted` is its place in the area rule.
  std::optional<Landing> place(std::int64_t index, double counted) {
    const auto figure = static_cast<int>(index % std::ssize(kinds_));
    const Kind& kind = kinds_[figure];
    const double size = std::sqrt(spec_.rule.share_of(counted));
    Random own{spec_.seed, index};
    const double degrees = spec_.orientation.pick(index / std::ssize(kinds_), own);
    Obstacle motif(spec_.figures[figure], {}, direction(degrees), kind.scale * size, spec_.ground.gap / 2);
    if (is_too_large(motif)) return std::nullopt;
    const Point core = motif.pose.placed(kind.core);
    const Point extent = spec_.ground.size;
    for (std::int64_t trial = 0; trial < most_trials_for(index) && trials_left_-- > 0; ++trial) {
      if (trial % 1024 == 0) progress_.context().throw_if_stopped();
      if (trial % 1024 == 1023) progress_.advance(0);
      const Gaps& gaps =
          kind.keeper->gaps_for(progress_.context(), std::llround(std::ceil(counted)), spec_, obstacles_);
      if (gaps.count() == 0) break;
      const Point place = gaps.random_place(random_);
      Obstacle tried = motif;
      double tried_degrees = degrees;
      tried.pose.centre = place - core;
      if (place.x >= extent.x || place.y >= extent.y) continue;
      if ((!own_images_.empty() && !own_images_[figure].settle(tried, tried_degrees)) ||
          obstacles_.any_touches(tried))
        continue;
      add(tried, figure, 2 * most_reach_ * size + spec_.ground.gap);
      const Point centre = tried.pose.centre;
      const Point repeats{std::floor(centre.x / extent.x) * extent.x,
                          std::floor(centre.y / extent.y) * extent.y};
      return Landing{spec_.ground.is_periodic() ? centre - repeats : centre, tried.scale, tried_degrees,
                     figure};
    }
    return std::nullopt;
  }

  /// Of all that were placed.
  [[nodiscard]] std::int64_t images() const { return images_; }

 private:
  struct Kind {
    Point core;
    /// If it had the whole region's area.
    double scale = 1;
    GapKeeper* keeper = nullptr;
  };

  void add(const Obstacle& motif, int figure, double margin) {
    if (!spec_.ground.wallpaper) {
      ++images_;
      return obstacles_.add(motif, margin);
    }
    for (const Isometry& each : distinct_images(*spec_.ground.wallpaper, motif.pose.centre)) {
      ++images_;
      obstacles_.add(own_images_[figure].image_of(motif, each), margin);
    }
  }

  /// On a periodic ground that is so if it touches a copy of itself.
  [[nodiscard]] bool is_too_large(const Obstacle& motif) const {
    const Point extent = spec_.ground.size;
    // No two points of a region are farther apart than the square root of 2.
    if (!spec_.ground.is_periodic()) return motif.reach > 1.5;
    // One that spans 99 repeats is refused without a test.
    const auto across = static_cast<int>(std::min(2 * motif.reach / extent.x, 99.0));
    const auto down = static_cast<int>(std::min(2 * motif.reach / extent.y, 99.0));
    Obstacle copy = motif;
    for (int y = 0; y <= down; ++y) {
      for (int x = y == 0 ? 1 : -across; x <= across; ++x) {
        copy.pose.centre = {x * extent.x, y * extent.y};
        if (motif.touches(copy)) return true;
      }
    }
    return std::max(across, down) == 99;
  }

  const FillSpec& spec_;
  Obstacles obstacles_;
  Random random_;
  std::int64_t trials_left_;
  Progress& progress_;
  std::map<std::pair<int, bool>, GapKeeper> keepers_;
  std::vector<Kind> kinds_;
  /// By figure, if there is a symmetry. Obstacles point into them.
  std::deque<OwnImages> own_images_;
  double most_reach_ = 0;
  std::int64_t images_ = 0;
};

}  // namespace

Landings place_motifs(const FillSpec& spec, std::int64_t most_trials, Progress& progress) {
  Placer placer(spec, most_trials, progress);
  const std::optional<Wallpaper>& wallpaper = spec.ground.wallpaper;
  const std::int64_t most_images = wallpaper ? std::ssize(wallpaper->symmetries()) : 1;
  Landings landings;
  while (placer.images() < spec.count * most_images) {
    const std::optional<Landing> landing = placer.place(std::ssize(landings.all), landings.counted);
    if (!landing) break;
    landings.all.push_back(*landing);

    const double counted = static_cast<double>(placer.images()) / static_cast<double>(most_images);
    progress.advance(counted - std::exchange(landings.counted, counted));
  }
  return landings;
}

}  // namespace whorl::fill
