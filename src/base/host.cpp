#include "base/host.hpp"

#include <sched.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <fstream>

namespace whorl {

double seconds_now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

std::string host_name() {
  utsname system{};
  return ::uname(&system) == 0 ? system.nodename : "localhost";
}

std::vector<int> allowed_cores() {
  cpu_set_t set;
  const bool known = ::sched_getaffinity(0, sizeof set, &set) == 0;
  std::vector<int> cores;
  for (int core = 0; core < (known ? CPU_SETSIZE : node_core_count()); ++core) {
    if (!known || CPU_ISSET(core, &set)) cores.push_back(core);
  }
  return cores;
}

int node_core_count() {
  return static_cast<int>(::sysconf(_SC_NPROCESSORS_ONLN));
}

int threads_per_core() {
  std::string active;
  std::ifstream("/sys/devices/system/cpu/smt/active") >> active;
  return active == "1" ? 2 : 1;
}

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace whorl
