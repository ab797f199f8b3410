#pragma once

#include <ctime>
#include <optional>

#include "base/context.hpp"
#include "base/draft.hpp"

namespace whorl {

/// Tells other processes that a job is at work in a folder, such as a store, and how far it is. It is a draft
/// there, and so goes when the job ends, or when a later one finishes.
class Heartbeat {
 public:
  /// Where no such file can be made, the work goes on all the same.
  Heartbeat(const Path& folder, int ranks);

  /// It writes only every few seconds.
  void beat(const Task& task);

 private:
  Draft draft_;
  std::optional<File> file_;
  int ranks_;
  double last_beat_ = -1e9;
};

/// The same context, whose progress in pixels also beats in each folder for as long as a copy of it lasts.
Context with_heartbeats(const Context& context, const std::vector<Path>& folders, int ranks);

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

std::optional<Pulse> last_pulse(const Path& folder);

}  // namespace whorl
