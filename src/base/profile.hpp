#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace whorl {

/// What a host's thread does. Its waiting for a device counts as `wait`, and not for the stage around that.
enum class Stage {
  job,
  device,
  prepare,
  transform,
  raster,
  read,
  inflate,
  filter,
  deflate,
  wait,
  write,
  count
};

struct StageTime {
  double elapsed = 0;
  double cpu = 0;
};

/// Adds its lifetime to the process's total for a stage.
class StageTimer {
 public:
  explicit StageTimer(Stage stage);
  StageTimer(const StageTimer&) = delete;
  StageTimer& operator=(const StageTimer&) = delete;
  ~StageTimer();

 private:
  Stage stage_;
  StageTime started_;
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

/// Queues that are made from now on time their commands by the device's own clock.
void time_devices();
bool are_devices_timed();
/// `name` is a kernel's, or one of the two below.
void add_device_time(const std::string& name, double seconds);
constexpr const char* copies_to_host = "(to the host)";
constexpr const char* copies_to_device = "(to the device)";

struct DeviceTime {
  std::int64_t commands = 0;
  double seconds = 0;
};

/// What a process has spent so far, summed over its threads.
struct Profile {
  std::string host;
  StageTime process;
  /// The CPU time of Whorl's threads, and not of a driver's.
  double own_cpu = 0;
  std::array<StageTime, static_cast<std::size_t>(Stage::count)> stages{};
  std::array<std::uint64_t, static_cast<std::size_t>(Tally::count)> tallies{};
  std::map<std::string, DeviceTime> on_devices{};
  std::set<std::string> notes{};

  [[nodiscard]] std::uint64_t operator[](Tally which) const {
    return tallies[static_cast<std::size_t>(which)];
  }
};

Profile own_profile();

}  // namespace whorl
