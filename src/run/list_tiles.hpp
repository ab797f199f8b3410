#pragma once

#include "cluster/team.hpp"
#include "job/settings.hpp"

namespace whorl {

const Options& tiles_options();

/// Collective. What `whorl tiles` does.
void list_tiles(Team& team, const Settings& settings);

}  // namespace whorl
