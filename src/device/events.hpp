#pragma once

#include <deque>
#include <string>
#include <utility>

#include "device/opencl.hpp"

namespace whorl {

/// Waits for the commands of one queue, and while devices are timed, gives the profile their times.
class Events {
 public:
  explicit Events(const DeviceInfo& device);

  [[nodiscard]] cl_command_queue_properties queue_properties() const {
    return is_timed_ ? CL_QUEUE_PROFILING_ENABLE : 0;
  }

  /// `name` is a kernel's, or says what else the command does.
  void time(const std::string& name, const cl::Event& event);
  /// The queue must have been flushed.
  void wait_for(const cl::Event& event);
  /// Of the commands that have ended.
  void add_up_times();

 private:
  bool sleeps_;
  bool is_timed_;
  std::deque<std::pair<std::string, cl::Event>> timed_;
};

}  // namespace whorl
