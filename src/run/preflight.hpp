#pragma once

#include "base/files.hpp"
#include "cluster/team.hpp"
#include "image/pixel_source.hpp"
#include "job/settings.hpp"

// Checks that come before any work. Those that take a team are collective.

namespace whorl {

void require_same_version(Team& team);

/// Names what differs between rank 0 and the first rank that disagrees.
void require_same_settings(Team& team, const Settings& settings);

/// Rank 0 leaves a mark in the folder, and every rank must find it.
void require_shared_folder(Team& team, const Path& folder);

/// The size of a source once compressed, judged from a few chunks.
std::uint64_t estimate_bytes(const PixelSource& source, Compression compression);

}  // namespace whorl
