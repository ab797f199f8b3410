#pragma once

#include "device/plan.hpp"

namespace whorl {

const Options& dynamics_options();

Plan plan_dynamics(const Settings& settings, const GivenInputs& given);

}  // namespace whorl
