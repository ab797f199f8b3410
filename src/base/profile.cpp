#include "base/profile.hpp"

#include <fmt/core.h>

#include <array>
#include <atomic>
#include <ctime>

#include "base/clock.hpp"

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
const double process_started = seconds_now();

double cpu_seconds(clockid_t clock) {
  timespec time{};
  ::clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

}  // namespace

StageTimer::StageTimer(Stage stage)
    : stage_(stage), started_(seconds_now()), started_cpu_(cpu_seconds(CLOCK_THREAD_CPUTIME_ID)) {}

StageTimer::~StageTimer() {
  Total& total = totals[static_cast<std::size_t>(stage_)];
  total.elapsed += seconds_now() - started_;
  total.cpu += cpu_seconds(CLOCK_THREAD_CPUTIME_ID) - started_cpu_;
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
  return report +
         fmt::format("{:<10}{:>11.3f}{:>9.3f}\n", "process", seconds_now() - process_started, process_cpu);
}

}  // namespace whorl
