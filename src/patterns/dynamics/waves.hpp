#pragma once

#include <array>

#include "base/random.hpp"
#include "patterns/common/wallpaper.hpp"

namespace whorl::dynamics {

/// A field of steps over the plane that is a sum of sine waves.
///
/// Any wave, added to its images under a wallpaper group, gives a field with that group's symmetry. Images
/// with equal or opposite wave vectors are joined into one term.
class Waves {
 public:
  /// Whether a symmetry turns the steps with the plane, or leaves their values alone.
  enum class Kind { turning, fixed };

  /// Random waves, with no shorter repeat than the group's.
  Waves(const Wallpaper& wallpaper, Kind kind, Random& random);

  [[nodiscard]] Point at(Point place) const;
  /// The root of the mean square of its slopes.
  [[nodiscard]] double steepness() const;
  void scale(double factor);
  /// In x and y, for the field's two parts.
  [[nodiscard]] std::array<std::string, 2> formulas() const;

 private:
  struct Term {
    /// Whole turns across and down the repeat, and the same in radians to a unit.
    std::array<int, 2> turns;
    Point vector;
    Point of_sine{};
    Point of_cosine{};
  };

  void add_with_images(const Wallpaper& wallpaper, Kind kind, Random& random);
  [[nodiscard]] bool fills_the_repeat(const Wallpaper& wallpaper) const;

  std::vector<Term> terms_;
};

}  // namespace whorl::dynamics
