#pragma once

#include "geometry/block_rules.hpp"
#include "geometry/viewport.hpp"
#include "job/settings.hpp"

namespace whorl {

/// Reads iterations, size, tile-px and center, and derives those that are missing from the rest.
Viewport choose_viewport(const Settings& settings, const BlockRules& rules, int prototile_width);

}  // namespace whorl
