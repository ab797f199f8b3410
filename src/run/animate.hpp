#pragma once

#include "cluster/team.hpp"
#include "job/job.hpp"

namespace whorl {

const Options& animation_options();

/// Collective. Draws numbered images while the picture moves inside the prototile. A unit is a frame.
void animate(Team& team, const Settings& settings, const GivenInputs& given);

}  // namespace whorl
