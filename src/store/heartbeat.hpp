#pragma once

#include <ctime>

#include "base/context.hpp"
#include "store/store.hpp"

namespace whorl {

/// Tells other processes that a job is drawing a store, and how far it is. It is a draft in the store, and so
/// goes when the job ends, or when a later one finishes.
class Heartbeat {
 public:
  /// A store that takes no such file is drawn all the same.
  Heartbeat(const Store& store, int ranks);

  /// It writes only every few seconds.
  void beat(const Task& task);

 private:
  Draft draft_;
  std::optional<File> file_;
  int ranks_;
  double last_beat_ = -1e9;
};

/// What the last job that was heard of has said.
struct Pulse {
  bool is_running = false;
  std::time_t heard = 0;
  std::string host;
  /// Empty outside Slurm.
  std::string slurm_job;
  int ranks = 1;
  double pixels_per_second = 0;
  double pixels_left = 0;
};

std::optional<Pulse> last_pulse(const Store& store);

}  // namespace whorl
