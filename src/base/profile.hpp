#pragma once

#include <string>

namespace whorl {

enum class Stage { job, device, prepare, transform, raster, read, inflate, filter, deflate, write, count };

/// Adds its lifetime to the process's total for a stage.
class StageTimer {
 public:
  explicit StageTimer(Stage stage);
  StageTimer(const StageTimer&) = delete;
  StageTimer& operator=(const StageTimer&) = delete;
  ~StageTimer();

 private:
  Stage stage_;
  double started_;
  double started_cpu_;
};

/// A table of this process's time by stage, summed over its threads.
std::string profile_report();

}  // namespace whorl
