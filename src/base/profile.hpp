#pragma once

#include <cstdint>
#include <string>
#include <vector>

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

enum class Tally {
  launches,
  work_items,
  bytes_to_device,
  bytes_from_device,
  pixels_painted,
  /// These two count plain bytes.
  deflated_on_host,
  deflated_on_device,
  /// What a rank spends on keeping up with the others' steps, which more ranks do not shorten.
  nanoseconds_following,
  count
};

void tally(Tally which, std::uint64_t amount);

/// A line for the report, such as the reason for a choice. Returns false if it is there already.
bool note_in_profile(const std::string& line);

/// A table of this process's time by stage, summed over its threads, then the tallies and the notes.
std::string profile_report();

/// This process's CPU time and its stages, in one line.
std::string profile_summary();
/// Those of all ranks, and how evenly they have worked. Without any, it says that some rank has stalled.
std::string balance_report(const std::vector<std::string>& summaries);

}  // namespace whorl
