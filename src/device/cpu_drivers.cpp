#include "device/device_list.hpp"

#include <fcntl.h>

#include <cstdlib>
#include <deque>
#include <mutex>
#include <thread>

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/host.hpp"
#include "device/kernel_cache.hpp"

namespace whorl {
namespace {

int startable_threads(int wanted) {
  std::mutex gate;
  std::vector<std::jthread> threads;
  const std::lock_guard closed(gate);
  try {
    while (std::ssize(threads) < wanted) threads.emplace_back([&] { const std::lock_guard passed(gate); });
  } catch (const std::system_error&) {
    // That is the limit.
  }
  return static_cast<int>(threads.size());
}

}  // namespace

void limit_driver_threads(int threads) {
  // PoCL aborts if one of its threads cannot start, so they are tried first, with as many again for Whorl.
  const int possible = startable_threads(2 * threads);
  if (possible == 0)
    fail(Fault::device,
         "no thread can start, and an OpenCL driver needs one; raise the process limit (ulimit -u)");
  if (possible < 2 * threads) threads = std::max(possible / 2, 1);
  if (threads >= node_core_count()) return;
  for (const char* variable : {"POCL_MAX_PTHREAD_COUNT", "LP_NUM_THREADS"}) {
    ::setenv(variable, std::to_string(threads).c_str(), 0);
  }
}

void require_room_for_drivers() {
  constexpr int spare_descriptors = 16;
  try {
    std::deque<File> spare;
    while (spare.size() < spare_descriptors) spare.emplace_back("/", O_RDONLY);
  } catch (const Error&) {
    fail(Fault::device,
         "too few file descriptors are left for an OpenCL driver; raise the open file limit (ulimit -n)");
  }
  require_room_for_kernels();
}

}  // namespace whorl
