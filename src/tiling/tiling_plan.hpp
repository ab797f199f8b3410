#pragma once

#include "device/plan.hpp"

namespace whorl {

const Options& tiling_options();

Plan plan_tiling(const Settings& settings, const GivenInputs& given);

}  // namespace whorl
