#pragma once

#include <string>
#include <vector>

namespace whorl {

/// Seconds on a clock that never jumps.
double seconds_now();

std::string host_name();

/// The cores that this process may run on.
std::vector<int> allowed_cores();

/// The cores that the node has online.
int node_core_count();

/// The hardware threads that make up one core.
int threads_per_core();

/// An environment variable, or "" when it is not set.
std::string environment(const char* name);

}  // namespace whorl
