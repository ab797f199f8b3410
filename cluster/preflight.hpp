#pragma once

#include "base/files.hpp"
#include "cluster/team.hpp"
#include "job/job.hpp"

// Checks that come before any work. All are collective.

namespace whorl {

/// Of the version and the commit. It must stay the first thing that ranks do together, in this form, so that
/// any two releases understand each other that far.
void require_same_version(Team& team);

/// Names what differs between rank 0 and the first rank that disagrees.
void require_same_settings(Team& team, const Settings& settings);

/// Rank 0 leaves a mark in the folder, and every rank must find it.
void require_shared_folder(Team& team, const Path& folder);

/// Only rank 0 has stdin, so it reads for all the input that is named "-", if one is.
GivenInputs share_standard_input(Team& team, const OptionValues& settings, const Options& options);

}  // namespace whorl
