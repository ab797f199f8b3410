#pragma once

#include <memory>

#include "cluster/team.hpp"

namespace whorl {

/// The ranks that mpirun or srun started, or else this process alone: MPI_Init without a launcher would
/// cost half a second.
std::unique_ptr<Team> join_team();

}  // namespace whorl
