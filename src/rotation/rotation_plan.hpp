#pragma once

#include "device/plan.hpp"
#include "rotation/pattern.hpp"

namespace whorl {

/// The options that decide an Inductive Rotation image.
const Options& rotation_options();

/// Takes the picture as given, whatever the "prototile" setting says.
RotationPattern rotation_pattern(const Settings& settings, Picture picture);

Plan plan_rotation(const Settings& settings);

}  // namespace whorl
