#include "device/kernel_cache.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <vector>

#include "base/error.hpp"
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

/// PoCL renames each file into place when it is whole, and never changes it, so links to them are safe at any
/// time. What fails here is only built again.
void link_missing_files(const Path& from, const Path& to) {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(from, error), end; entry != end; entry.increment(error)) {
    const Path target = to / entry->path().filename();
    if (entry->is_directory(error)) {
      // The list of drivers is each process's own.
      if (target.filename() == "drivers") continue;
      ::mkdir(target.c_str(), 0700);
      link_missing_files(entry->path(), target);
    } else if (to != kernel_cache) {
      std::filesystem::create_hard_link(entry->path(), target, error);
    }
  }
}

}  // namespace

Path claim_kernel_cache() {
  for (const Path& root : cache_roots()) {
    if (claim_under(root / ("kernels-" + host_name()))) return kernel_cache;
  }
  if (const Path folder = private_temporary_folder(); !folder.empty()) claim_under(folder);
  return kernel_cache;
}

void build_with_others_caches(const std::string& identity, const std::function<void()>& build) {
  const Path mark = Path("built") / digest_of(bytes_of(identity));
  const auto has_it = [&](const Path& cache) { return ::access((cache / mark).c_str(), F_OK) == 0; };
  if (kernel_cache.empty() || has_it(kernel_cache)) return build();
  std::error_code ignored;
  for (const auto& other : std::filesystem::directory_iterator(kernel_cache.parent_path(), ignored)) {
    if (has_it(other) && !has_it(kernel_cache)) link_missing_files(other, kernel_cache);
  }
  build();
  std::filesystem::create_directories(kernel_cache / mark.parent_path(), ignored);
  std::ofstream(kernel_cache / mark).close();
}

void require_room_for_kernels() {
  constexpr std::uint64_t spare_bytes = 1 << 20;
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
