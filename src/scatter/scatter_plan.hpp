#pragma once

#include "device/plan.hpp"

namespace whorl {

const Options& scatter_options();

Plan plan_scatter(const Settings& settings, const GivenInputs& given);

}  // namespace whorl
