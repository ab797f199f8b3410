#include "device/kernel_cache.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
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

/// PoCL leaves an empty file behind in each run, and clusters count files.
void remove_leftovers(const Path& cache) {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(cache, error), end; entry != end; entry.increment(error)) {
    if (entry->path().filename().string().starts_with("tempfile_")) ::unlink(entry->path().c_str());
  }
}

/// The lock is never released: it lasts as long as the process.
bool claim_under(const Path& folder) {
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  for (int slot = 0;; ++slot) {
    const Path cache = folder / std::to_string(slot);
    const int lock = ::open((cache.string() + ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock < 0) return false;
    if (::flock(lock, LOCK_EX | LOCK_NB) == 0) {
      remove_leftovers(cache);
      return ::setenv("POCL_CACHE_DIR", (kernel_cache = cache).c_str(), 1) == 0;
    }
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

/// A built program is shared by the caches of a host. PoCL's own variables can change what it builds.
Path place_of_program(std::string identity) {
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view name = std::string_view(*variable).substr(0, std::strcspn(*variable, "="));
    if (name.starts_with("POCL_") && name != "POCL_CACHE_DIR" && name != "POCL_DEVICES" &&
        name != "POCL_MAX_PTHREAD_COUNT")
      identity += *variable;
  }
  return kernel_cache.parent_path() / "programs" / digest_of(bytes_of(identity));
}

/// Under a quota or a limit on files too.
bool has_room_for(std::size_t bytes) {
  const Path trial = kernel_cache / "tempfile_of_a_trial";
  const int file = ::open(trial.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
  const bool has_room = ::posix_fallocate(file, 0, static_cast<off_t>(bytes)) == 0;
  ::close(file);
  ::unlink(trial.c_str());
  return has_room;
}

}  // namespace

Path claim_kernel_cache() {
  // A kept program has each kernel for any size of group. PoCL would compile it once more for each size.
  ::setenv("POCL_WORK_GROUP_SPECIALIZATION", "0", 0);
  for (const Path& root : cache_roots()) {
    if (claim_under(root / ("kernels-" + host_name()))) return kernel_cache;
  }
  if (const Path folder = private_temporary_folder(); !folder.empty()) claim_under(folder);
  return kernel_cache;
}

// A file is the program's digest, and then the program.
Bytes kept_program(const std::string& identity) {
  if (kernel_cache.empty()) return {};
  std::ifstream file(place_of_program(identity), std::ios::binary | std::ios::ate);
  Bytes program(std::max<std::streamoff>(file.tellg(), 0));
  file.seekg(0).read(reinterpret_cast<char*>(program.data()), std::ssize(program));
  const std::size_t digits = digest_of({}).size();
  if (program.size() <= digits ||
      text_of(ByteView(program).first(digits)) != digest_of(ByteView(program).subspan(digits)))
    return {};
  // PoCL aborts if it cannot unpack it, while a build from the source fails with a cause.
  if (!has_room_for(2 * program.size())) return {};
  return {program.begin() + static_cast<std::ptrdiff_t>(digits), program.end()};
}

void keep_program(const std::string& identity, ByteView program) {
  if (kernel_cache.empty()) return;
  const Path place = place_of_program(identity);
  const Path draft = kernel_cache / "tempfile_of_a_program";
  // What fails here is only built again.
  std::error_code ignored;
  std::filesystem::create_directories(place.parent_path(), ignored);
  if (std::ofstream(draft, std::ios::binary) << digest_of(program) << text_of(program) << std::flush)
    std::filesystem::rename(draft, place, ignored);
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
