// Stands between a program and OpenCL. After FAIL_AFTER kernel launches, every launch fails, or never
// returns if FAIL_BY is "hanging". With FAIL_BUILDS every build fails, and leaves no log. While the file
// BRAKE exists, launches are slow, so that a job is still at work when a test strikes.

#include <dlfcn.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <string_view>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" [[gnu::visibility("default")]] int clEnqueueNDRangeKernel(void* queue, void* kernel, unsigned axes,
                                                                     const void* offset, const void* global,
                                                                     const void* local, unsigned waits,
                                                                     const void* wait_list, void* event) {
  static std::atomic<long> launches;
  const long launch = ++launches;
  const char* brake = std::getenv("BRAKE");
  // The first shards come quickly, and a whole job would take minutes.
  for (long wait = 30; brake != nullptr && wait < launch && ::access(brake, F_OK) == 0; wait += 2)
    ::usleep(4000);
  const char* limit = std::getenv("FAIL_AFTER");
  if (limit != nullptr && launch > std::strtol(limit, nullptr, 10)) {
    const char* manner = std::getenv("FAIL_BY");
    while (manner != nullptr && std::string_view(manner) == "hanging") {
      static_cast<void>(std::fputs("the device hangs\n", stderr));
      ::pause();
    }
    constexpr int out_of_resources = -5;
    return out_of_resources;
  }
  const auto real =
      reinterpret_cast<decltype(&clEnqueueNDRangeKernel)>(::dlsym(RTLD_NEXT, "clEnqueueNDRangeKernel"));
  return real(queue, kernel, axes, offset, global, local, waits, wait_list, event);
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" [[gnu::visibility("default")]] int clBuildProgram(void* program, unsigned count,
                                                             const void* devices, const char* options,
                                                             void* notify, void* data) {
  constexpr int build_failure = -11;
  const auto real = reinterpret_cast<decltype(&clBuildProgram)>(::dlsym(RTLD_NEXT, "clBuildProgram"));
  const int status = real(program, count, devices, options, notify, data);
  return std::getenv("FAIL_BUILDS") != nullptr ? build_failure : status;
}
