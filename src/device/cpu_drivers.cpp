#include "device/device_list.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <deque>
#include <mutex>
#include <thread>

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/host.hpp"

namespace whorl {
namespace {

/// Empty until one is claimed.
Path kernel_cache;

/// Where caches may go, best first. A cluster's home may be read-only on its nodes, or have no locks.
std::vector<Path> cache_roots() {
  std::vector<Path> roots;
  if (const Path chosen = environment("POCL_CACHE_DIR"); !chosen.empty()) roots.push_back(chosen);
  if (const Path cache = environment("XDG_CACHE_HOME"); !cache.empty()) roots.push_back(cache / "whorl");
  if (const Path home = environment("HOME"); !home.empty()) roots.push_back(home / ".cache/whorl");
  return roots;
}

/// The lock is never released: it lasts as long as the process.
bool claim_under(const Path& folder) {
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  for (int slot = 0;; ++slot) {
    const Path cache = folder / std::to_string(slot);
    const int lock = ::open((cache.string() + ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock < 0) return false;
    if (::flock(lock, LOCK_EX | LOCK_NB) == 0)
      return ::setenv("POCL_CACHE_DIR", (kernel_cache = cache).c_str(), 1) == 0;
    const bool taken = errno == EWOULDBLOCK;
    ::close(lock);
    if (!taken) return false;
  }
}

/// A folder that only this user can write, or nothing: the driver runs the code that it finds there.
Path private_temporary_folder() {
  std::error_code error;
  Path folder = std::filesystem::temp_directory_path(error) / fmt::format("whorl-{}", ::geteuid());
  ::mkdir(folder.c_str(), 0700);
  struct stat status {};
  const bool is_ours = !error && ::lstat(folder.c_str(), &status) == 0 && S_ISDIR(status.st_mode) &&
                       status.st_uid == ::geteuid() && (status.st_mode & 077) == 0;
  return is_ours ? folder : Path();
}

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

Path claim_kernel_cache() {
  for (const Path& root : cache_roots()) {
    if (claim_under(root / ("kernels-" + host_name()))) return kernel_cache;
  }
  if (const Path folder = private_temporary_folder(); !folder.empty()) claim_under(folder);
  return kernel_cache;
}

void require_room_for_drivers() {
  constexpr int spare_descriptors = 16;
  constexpr std::uint64_t spare_bytes = 1 << 20;
  try {
    std::deque<File> spare;
    while (spare.size() < spare_descriptors) spare.emplace_back("/", O_RDONLY);
  } catch (const Error&) {
    fail(Fault::device,
         "too few file descriptors are left for an OpenCL driver; raise the open file limit (ulimit -n)");
  }
  if (kernel_cache.empty())
    fail(Fault::device,
         "the OpenCL driver needs a folder for its kernel cache, and neither HOME nor TMPDIR can be written; "
         "set XDG_CACHE_HOME to a folder that can");
  std::error_code unknown;
  if (std::filesystem::space(kernel_cache.parent_path(), unknown).available < spare_bytes)
    fail(Fault::device,
         "the disk that holds the kernel cache '{}' is full; free some space, or set XDG_CACHE_HOME to a "
         "folder on another disk",
         kernel_cache.parent_path().string());
}

}  // namespace whorl
