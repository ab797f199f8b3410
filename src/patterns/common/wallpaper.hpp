#pragma once

#include <optional>

#include "job/option_reader.hpp"
#include "patterns/common/plane_view.hpp"

namespace whorl {

/// Mirrors in the x axis if it `mirrors`, then turns clockwise, then shifts.
struct Isometry {
  int degrees = 0;
  bool mirrors = false;
  Point shift{};
  Point axis = direction(degrees);

  /// What it makes of a step, which no shift changes.
  [[nodiscard]] Point of_step(Point step) const { return turned({step.x, mirrors ? -step.y : step.y}, axis); }
  [[nodiscard]] Point of(Point place) const { return shift + of_step(place); }
  [[nodiscard]] Point undone_step(Point step) const {
    const Point back = turned(step, {axis.x, -axis.y});
    return {back.x, mirrors ? -back.y : back.y};
  }
};

/// One of the 17 ways for a pattern to repeat in the plane. A centre of its highest rotation lies at (0, 0).
class Wallpaper {
 public:
  /// The longer side of `wanted` is kept, and its proportions too if the group allows any.
  Wallpaper(const std::string& name, Point wanted);

  [[nodiscard]] static bool has_free_proportions(const std::string& name);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// The smallest upright rectangle that tiles the pattern.
  [[nodiscard]] Point repeat() const { return repeat_; }
  /// All of them, but for shifts by whole repeats. The identity comes first.
  [[nodiscard]] const std::vector<Isometry>& symmetries() const { return symmetries_; }
  /// Into the repeat that starts at (0, 0).
  [[nodiscard]] Point wrapped(Point place) const;
  /// Whether two places are one, but for whole repeats.
  [[nodiscard]] bool coincide(Point a, Point b) const;

  /// Without --area it shows one repeat from its corner on, and more along one side if the image has other
  /// proportions.
  [[nodiscard]] PlaneView view(OptionReader& options) const;

 private:
  std::string name_;
  Point repeat_;
  bool is_hexagonal_ = false;
  std::vector<Isometry> symmetries_;
};

const Option<std::string>& symmetry_option();

/// The group's name, or nothing.
std::optional<std::string> read_symmetry(OptionReader& options);

}  // namespace whorl
