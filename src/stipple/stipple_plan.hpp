#pragma once

#include "device/plan.hpp"

namespace whorl {

const Options& stipple_options();

Plan plan_stipple(const Settings& settings, const GivenInputs& given);

}  // namespace whorl
