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

/// Whether the mpirun of Open MPI 5 or later started this process. It passes output on less faithfully.
inline bool is_under_prrte() {
  return !environment("PRTE_LAUNCHED").empty();
}

}  // namespace whorl
