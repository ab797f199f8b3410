#pragma once

#include "device/plan.hpp"
#include "image/picture.hpp"

// The one place that knows the pattern families by name.

namespace whorl {

/// The options of all families: all that decides an image.
const Options& pattern_options();

Plan plan_pattern(const Settings& settings, const GivenInputs& given = {});

/// With this picture, whatever the "prototile" setting says. Its job cannot be stored.
Plan plan_pattern(const Settings& settings, Picture prototile);

}  // namespace whorl
