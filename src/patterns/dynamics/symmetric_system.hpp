#pragma once

#include "patterns/common/wallpaper.hpp"
#include "patterns/dynamics/system.hpp"

namespace whorl::dynamics {

/// One of its sides is 2 pi long or twice that, so that formulas in whole multiples of x and y repeat with
/// it.
Wallpaper dynamics_wallpaper(const std::string& group);

/// The formulas f and g of a system with that symmetry. Of random ones, it is the first whose picture is
/// neither flat nor noisy.
std::array<std::string, 2> find_system(const Context& context, const std::string& group, std::int64_t seed);

/// Whether every symmetry takes an orbit to an orbit that converges at the same step.
bool has_symmetry(const DynamicalSystem& system, const Wallpaper& wallpaper);

/// For any other system: formulas for where a point's orbit starts. They are smooth, and the same for all
/// images of the point.
std::vector<Expression> symmetric_start(const Wallpaper& wallpaper, std::int64_t seed);

}  // namespace whorl::dynamics
