#pragma once

#include "device/plan.hpp"

namespace whorl {

const Options& fill_options();

Plan plan_fill(const Settings& settings, const GivenInputs& given);

}  // namespace whorl
