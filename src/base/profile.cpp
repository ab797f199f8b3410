#include "base/profile.hpp"

#include <fmt/format.h>

#include <array>
#include <atomic>
#include <ctime>
#include <mutex>
#include <set>

#include "base/host.hpp"

namespace whorl {
namespace {

constexpr auto stage_count = static_cast<std::size_t>(Stage::count);
constexpr std::array<const char*, stage_count> stage_names = {
    "job", "device", "prepare", "transform", "raster", "read", "inflate", "filter", "deflate", "write"};

struct Total {
  std::atomic<double> elapsed;
  std::atomic<double> cpu;
};

std::array<Total, stage_count> totals;
std::array<std::atomic<std::uint64_t>, static_cast<std::size_t>(Tally::count)> tallies;
std::mutex notes_mutex;
std::set<std::string> notes;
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
  ~OwnThread() { cpu_of_ended_threads += cpu_seconds(CLOCK_THREAD_CPUTIME_ID); }
};

std::uint64_t tallied(Tally which) {
  return tallies[static_cast<std::size_t>(which)];
}

std::string device_report() {
  if (tallied(Tally::launches) == 0) return "";
  std::string report = fmt::format(
      "launches: {}, of {} work-items on average\nbus: {} bytes to the device, {} bytes read back\n",
      tallied(Tally::launches), tallied(Tally::work_items) / tallied(Tally::launches),
      tallied(Tally::bytes_to_device), tallied(Tally::bytes_from_device));
  if (tallied(Tally::pixels_painted) == 0) return report;
  double cpu = cpu_of_ended_threads + cpu_seconds(CLOCK_THREAD_CPUTIME_ID) - cpu_before_start;
  for (const Stage once : {Stage::job, Stage::device, Stage::prepare})
    cpu -= totals[static_cast<std::size_t>(once)].cpu;
  return report + fmt::format(
                      "deflated: {} bytes on the host, {} bytes on the device\nhost CPU: {:.3f} s for each "
                      "gigapixel\n",
                      tallied(Tally::deflated_on_host), tallied(Tally::deflated_on_device),
                      std::max(cpu, 0.0) * 1e9 / static_cast<double>(tallied(Tally::pixels_painted)));
}

}  // namespace

void tally(Tally which, std::uint64_t amount) {
  tallies[static_cast<std::size_t>(which)] += amount;
}

bool note_in_profile(const std::string& line) {
  const std::lock_guard lock(notes_mutex);
  return notes.insert(line).second;
}

StageTimer::StageTimer(Stage stage)
    : stage_(stage), started_(seconds_now()), started_cpu_(cpu_seconds(CLOCK_THREAD_CPUTIME_ID)) {
  thread_local const OwnThread own;
}

StageTimer::~StageTimer() {
  Total& total = totals[static_cast<std::size_t>(stage_)];
  total.elapsed += seconds_now() - started_;
  total.cpu += cpu_seconds(CLOCK_THREAD_CPUTIME_ID) - started_cpu_;
}

std::string profile_summary() {
  std::string line =
      fmt::format("{:.3f} CPU s on {}, {} pixels painted", cpu_seconds(CLOCK_PROCESS_CPUTIME_ID), host_name(),
                  tallied(Tally::pixels_painted));
  for (std::size_t i = 0; i < stage_count; ++i) {
    if (totals[i].elapsed > 0) line += fmt::format(", {} {:.3f} s", stage_names[i], totals[i].elapsed.load());
  }
  return line;
}

std::string balance_report(const std::vector<std::string>& summaries) {
  if (summaries.empty()) return "the other ranks' times are missing, as one does not answer\n";
  std::string report;
  double sum = 0;
  double most = 0;
  for (std::size_t rank = 0; rank < summaries.size(); ++rank) {
    report += fmt::format("rank {}: {}\n", rank, summaries[rank]);
    sum += std::stod(summaries[rank]);
    most = std::max(most, std::stod(summaries[rank]));
  }
  return report + fmt::format("all ranks: {:.3f} CPU s; balance {:.0f}%, the mean as a share of the most\n",
                              sum, 100 * sum / static_cast<double>(summaries.size()) / most);
}

std::string profile_report() {
  const double process_cpu = cpu_seconds(CLOCK_PROCESS_CPUTIME_ID);
  double other_cpu = process_cpu;
  std::string report = fmt::format("{:<10}{:>11}{:>9}\n", "stage", "elapsed s", "CPU s");
  for (std::size_t i = 0; i < stage_count; ++i) {
    if (totals[i].elapsed == 0) continue;
    report += fmt::format("{:<10}{:>11.3f}{:>9.3f}\n", stage_names[i], totals[i].elapsed.load(),
                          totals[i].cpu.load());
    other_cpu -= totals[i].cpu;
  }
  // A CPU device runs kernels on the driver's own threads, which no timer sees.
  report += fmt::format("{:<10}{:>11}{:>9.3f}\n", "driver", "", other_cpu);
  report += fmt::format("{:<10}{:>11.3f}{:>9.3f}\n", "process", seconds_now() - process_started, process_cpu);
  report += device_report();
  if (const std::uint64_t following = tallied(Tally::nanoseconds_following); following > 0)
    report += fmt::format("following the other ranks: {:.6f} s\n", static_cast<double>(following) / 1e9);
  const std::lock_guard lock(notes_mutex);
  for (const std::string& line : notes) report += line + "\n";
  return report;
}

}  // namespace whorl
