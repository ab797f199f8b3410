#include "base/profile.hpp"

#include <atomic>
#include <ctime>
#include <mutex>

#include "base/host.hpp"

namespace whorl {
namespace {

struct Total {
  std::atomic<double> elapsed;
  std::atomic<double> cpu;
};

std::array<Total, static_cast<std::size_t>(Stage::count)> totals;
std::array<std::atomic<std::uint64_t>, static_cast<std::size_t>(Tally::count)> tallies;
std::atomic<bool> devices_are_timed;
std::mutex profile_mutex;
std::set<std::string> notes;
std::map<std::string, DeviceTime> device_times;
std::atomic<double> cpu_of_ended_threads;
const double process_started = seconds_now();

double cpu_seconds(clockid_t clock) {
  timespec time{};
  ::clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

const double cpu_before_start = cpu_seconds(CLOCK_THREAD_CPUTIME_ID);

/// Whorl's own threads are told from a driver's by having timed a stage.
struct OwnThread {
  StageTime waited;

  ~OwnThread() { cpu_of_ended_threads += cpu_seconds(CLOCK_THREAD_CPUTIME_ID); }

  /// These stand still while the thread waits.
  [[nodiscard]] StageTime clocks() const {
    return {seconds_now() - waited.elapsed, cpu_seconds(CLOCK_THREAD_CPUTIME_ID) - waited.cpu};
  }
};

OwnThread& own_thread() {
  thread_local OwnThread thread;
  return thread;
}

}  // namespace

void tally(Tally which, std::uint64_t amount) {
  tallies[static_cast<std::size_t>(which)] += amount;
}

bool note_in_profile(const std::string& line) {
  const std::lock_guard lock(profile_mutex);
  return notes.insert(line).second;
}

void time_devices() {
  devices_are_timed = true;
}

bool are_devices_timed() {
  return devices_are_timed;
}

void add_device_time(const std::string& name, double seconds) {
  const std::lock_guard lock(profile_mutex);
  DeviceTime& time = device_times[name];
  ++time.commands;
  time.seconds += seconds;
}

StageTimer::StageTimer(Stage stage) : stage_(stage), started_(own_thread().clocks()) {}

StageTimer::~StageTimer() {
  OwnThread& thread = own_thread();
  const StageTime now = thread.clocks();
  const StageTime spent{now.elapsed - started_.elapsed, now.cpu - started_.cpu};
  Total& total = totals[static_cast<std::size_t>(stage_)];
  total.elapsed += spent.elapsed;
  total.cpu += spent.cpu;
  if (stage_ == Stage::wait)
    thread.waited = {thread.waited.elapsed + spent.elapsed, thread.waited.cpu + spent.cpu};
}

Profile own_profile() {
  Profile profile{host_name(),
                  {seconds_now() - process_started, cpu_seconds(CLOCK_PROCESS_CPUTIME_ID)},
                  cpu_of_ended_threads + cpu_seconds(CLOCK_THREAD_CPUTIME_ID) - cpu_before_start};
  for (std::size_t i = 0; i < totals.size(); ++i) profile.stages[i] = {totals[i].elapsed, totals[i].cpu};
  for (std::size_t i = 0; i < tallies.size(); ++i) profile.tallies[i] = tallies[i];
  const std::lock_guard lock(profile_mutex);
  profile.on_devices = device_times;
  profile.notes = notes;
  return profile;
}

}  // namespace whorl
