#pragma once

// CPU drivers read their settings from the environment when they are loaded. So call these before the
// first look at the devices, and before any thread starts.

namespace whorl {

/// Unless the user has set the driver's own variable.
void limit_driver_threads(int threads);

/// Gives this process a PoCL kernel cache that no other running process uses: sharing a cold one crashes
/// at random. The caches are numbered and kept, so a later run finds its kernels built.
void claim_kernel_cache();

}  // namespace whorl
