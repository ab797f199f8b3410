#pragma once

#include "geometry/viewport.hpp"
#include "job/settings.hpp"
#include "scene/prototile.hpp"

// The settings that several commands and pattern families share.

namespace whorl {

/// The prototile, the method and the view.
const Options& scene_options();

Method method_of(const Settings& settings);
Mask mask_of(const Settings& settings);
Fit fit_of(const Settings& settings);
std::optional<std::uint64_t> layer_of(const Settings& settings);
int required_iterations(const Settings& settings);

/// The shared settings with every default filled in.
Settings scene_settings(const Settings& settings, const Viewport& view);

}  // namespace whorl
