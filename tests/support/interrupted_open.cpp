// Stands between a program and the C library. Just after the program has opened its INTERRUPT_AT'th file
// under INTERRUPT_UNDER, the shell command INTERRUPT_WITH runs, as if the program had been suspended there.

#include <sys/syscall.h>
#include <sys/types.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <string_view>

// With <fcntl.h> left out, the optional third argument can be declared as a plain one.
extern "C" [[gnu::visibility("default")]] int open(const char* path, int flags, mode_t mode) {
  constexpr int working_folder = -100;
  const auto descriptor = static_cast<int>(::syscall(SYS_openat, working_folder, path, flags, mode));
  const int error_number = errno;
  static std::atomic<long> opened;
  const char* folder = std::getenv("INTERRUPT_UNDER");
  const char* turn = std::getenv("INTERRUPT_AT");
  const char* command = std::getenv("INTERRUPT_WITH");
  if (folder != nullptr && turn != nullptr && command != nullptr &&
      std::string_view(path).starts_with(folder) && ++opened == std::strtol(turn, nullptr, 10)) {
    ::unsetenv("LD_PRELOAD");
    if (std::system(command) != 0) std::abort();
  }
  errno = error_number;
  return descriptor;
}

extern "C" [[gnu::visibility("default")]] int open64(const char* path, int flags, mode_t mode) {
  return open(path, flags, mode);
}
