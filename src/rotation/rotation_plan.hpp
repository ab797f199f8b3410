#pragma once

#include "device/plan.hpp"
#include "rotation/pattern.hpp"

// Inductive Rotation on its lattices, and the substitution tiling if "pattern" says so. Both take the picture
// as given, whatever the "prototile" setting says.

namespace whorl {

/// Those beyond `scene_options()`.
const Options& rotation_options();

RotationPattern rotation_pattern(const Settings& settings, Picture picture);

Plan plan_rotation(const Settings& settings, Picture picture);

}  // namespace whorl
