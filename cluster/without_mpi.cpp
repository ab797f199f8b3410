#include "base/error.hpp"
#include "cluster/launcher.hpp"

namespace whorl {

std::unique_ptr<Team> join_team(const Launch& launch) {
  if (launch.size > 1) {
    fail(Fault::usage,
         "the launcher started {} tasks, but this Whorl was built without MPI, as pip's always is; take the "
         "conda package "
         "or the portable archive, or build it with CMake beside MPI, or add --alone if each task has a job "
         "of its own",
         launch.size);
  }
  return std::make_unique<SoloTeam>();
}

}  // namespace whorl
