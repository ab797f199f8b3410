#pragma once

#include <functional>
#include <string>

#include "base/files.hpp"

// PoCL crashes at random where processes share a cold kernel cache. So each has a cache that no other running
// process uses. The caches are numbered and kept, and each takes over what the others have built.

namespace whorl {

/// Call it before the first look at the devices. Returns the folder, or nothing if none can be written.
Path claim_kernel_cache();

/// Runs PoCL's build of a program, which `identity` tells from others. If only another cache has it, this one
/// first gets all that that one has.
void build_with_others_caches(const std::string& identity, const std::function<void()>& build);

/// Refuses a cache that is missing or full.
void require_room_for_kernels();

}  // namespace whorl
