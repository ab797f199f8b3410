#pragma once

#include "device/plan.hpp"
#include "image/picture.hpp"

namespace whorl {

/// Those beyond `scene_options()`.
const Options& free_rule_options();

Plan plan_free_rule(const Settings& settings, Picture picture);

}  // namespace whorl
