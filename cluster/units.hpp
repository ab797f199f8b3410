#pragma once

#include "cluster/coordinator.hpp"
#include "cluster/worker_pool.hpp"

namespace whorl {

/// Has the workers of all ranks, rank 0 included, do every unit. Returns on every rank when all are done,
/// or throws the same SharedError on all.
void run_units(Team& team, const Units& units, std::vector<Worker> workers);

}  // namespace whorl
