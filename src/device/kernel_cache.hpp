#pragma once

#include <string>

#include "base/files.hpp"

// PoCL crashes at random where processes share a cold kernel cache. So each has a cache that no other running
// process uses. The caches are numbered and kept, and the programs that one has built are there for all.

namespace whorl {

/// Call it before the first look at the devices. Returns the folder, or nothing if none can be written.
Path claim_kernel_cache();

/// What PoCL has built of a program, which `identity` tells from others. Even with a warm cache of its own,
/// it would preprocess the source for a quarter of a small job's time. Empty if the program is not kept, is
/// damaged, or has no room to be unpacked.
Bytes kept_program(const std::string& identity);
void keep_program(const std::string& identity, ByteView program);

/// Refuses a cache that is missing or full.
void require_room_for_kernels();

}  // namespace whorl
