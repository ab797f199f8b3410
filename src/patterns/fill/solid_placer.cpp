#include "patterns/fill/solid_placer.hpp"

#include <algorithm>
#include <numbers>

namespace whorl::fill {
namespace {

constexpr std::int64_t most_trials_for_a_solid = 2000000;

Turn3 any_turn(Random& random) {
  while (true) {
    const Point3 vector{2 * random.unit() - 1, 2 * random.unit() - 1, 2 * random.unit() - 1};
    const double scalar = 2 * random.unit() - 1;
    const double size = std::sqrt(squared(vector) + scalar * scalar);
    if (size <= 1 && size > 0.01) return {vector * (1 / size), scalar / size};
  }
}

/// The solids so far, in a grid that grows finer as they grow in number.
class SolidGrid {
 public:
  explicit SolidGrid(const SolidSpec& spec) : spec_(spec) { regrid(); }

  [[nodiscard]] const std::vector<PlacedSolid>& all() const { return all_; }

  [[nodiscard]] bool any_touches(const PlacedSolid& solid) const {
    const auto blocks = [&](std::size_t cell) {
      return std::ranges::any_of(cells_[cell], [&](int other) {
        return touches(spec_.forms[solid.form], solid, spec_.forms[all_[other].form], all_[other]);
      });
    };
    // Most trials fail on what lies at their own middle.
    return any_cell(solid.centre, 0, blocks) || any_cell(solid.centre, solid.radius, blocks);
  }

  void add(const PlacedSolid& solid) {
    all_.push_back(solid);
    all_.size() >= regrid_at_ ? regrid() : enter(static_cast<int>(all_.size()) - 1);
  }

 private:
  template <typename Test>
  [[nodiscard]] bool any_cell(Point3 centre, double reach, const Test& test) const {
    const auto cell = [&](int axis, double step) {
      return std::clamp(static_cast<int>((centre[axis] + step) / side_), 0, counts_[axis] - 1);
    };
    for (int z = cell(2, -reach); z <= cell(2, reach); ++z) {
      for (int y = cell(1, -reach); y <= cell(1, reach); ++y) {
        for (int x = cell(0, -reach); x <= cell(0, reach); ++x) {
          if (test((static_cast<std::size_t>(z) * counts_[1] + y) * counts_[0] + x)) return true;
        }
      }
    }
    return false;
  }

  void enter(int index) {
    const PlacedSolid& solid = all_[index];
    std::ignore = any_cell(solid.centre, solid.radius, [&](std::size_t cell) {
      const std::size_t row = cell / counts_[0];
      const Point3 middle =
          Point3{static_cast<double>(cell % counts_[0]) + 0.5, static_cast<double>(row % counts_[1]) + 0.5,
                 std::floor(row / counts_[1]) + 0.5} *
          side_;
      if (spec_.forms[solid.form].signed_distance(solid.local(middle)) * solid.radius < 0.87 * side_)
        cells_[cell].push_back(index);
      return false;
    });
  }

  void regrid() {
    regrid_at_ = 2 * all_.size() + 16;
    side_ = std::cbrt(spec_.size.x * spec_.size.y * spec_.size.z / static_cast<double>(regrid_at_));
    for (int axis = 0; axis < 3; ++axis)
      counts_[axis] = static_cast<int>(std::ceil(spec_.size[axis] / side_));
    cells_.assign(std::size_t{1} * counts_[0] * counts_[1] * counts_[2], {});
    for (int index = 0; index < std::ssize(all_); ++index) enter(index);
  }

  const SolidSpec& spec_;
  std::vector<PlacedSolid> all_;
  std::size_t regrid_at_ = 0;
  double side_ = 1;
  std::array<int, 3> counts_{};
  std::vector<std::vector<int>> cells_;
};

/// Gives it a random place, and tells whether it lies inside the region.
bool throw_solid(PlacedSolid& solid, const SolidSpec& spec, Random& random) {
  const Solid& form = spec.forms[solid.form];
  if (spec.orientation.listed().empty() && form.kind != Solid::Kind::sphere) solid.turn = any_turn(random);
  for (double Point3::*axis : Point3::axes()) {
    Point3 way;
    way.*axis = 1;
    const double reach = form.reach_along(solid.turn.undone().of(way)) * solid.radius;
    if (2 * reach > spec.size.*axis) return false;
    solid.centre.*axis = reach + random.unit() * (spec.size.*axis - 2 * reach);
  }
  return !spec.is_round ||
         form.greatest_distance(solid.local(spec.size * 0.5)) * solid.radius < spec.size.x / 2;
}

}  // namespace

double SolidSpec::radius_of(std::int64_t index, const AreaRule& rule) const {
  const double volume = size.x * size.y * size.z * (is_round ? std::numbers::pi / 6 : 1);
  return std::cbrt(volume * rule.share_of(static_cast<double>(index)) /
                   forms[index % std::ssize(forms)].volume());
}

std::vector<PlacedSolid> place_solids(const SolidSpec& spec, const AreaRule& rule, std::int64_t count,
                                      std::int64_t most_trials, Progress& progress) {
  SolidGrid grid(spec);
  Random random{spec.seed};
  for (std::int64_t index = 0; index < count; ++index) {
    const Point half_turn = direction(spec.orientation.pick(index / std::ssize(spec.forms), random) / 2);
    PlacedSolid solid{{},
                      spec.radius_of(index, rule),
                      {{0, 0, half_turn.y}, half_turn.x},
                      static_cast<int>(index % std::ssize(spec.forms))};
    for (std::int64_t trial = 0; !throw_solid(solid, spec, random) || grid.any_touches(solid); ++trial) {
      if (trial == most_trials_for_a_solid || --most_trials < 0) return grid.all();
      if (trial % 1024 != 0) continue;
      progress.context().throw_if_stopped();
      progress.advance(0);
    }
    grid.add(solid);
    progress.advance(1);
  }
  return grid.all();
}

}  // namespace whorl::fill
