#pragma once

#include <stdexcept>
#include <string>

namespace whorl {

/// Whose fault a failure is. The values are the programs' exit codes.
enum class Fault {
  data = 1,       ///< A file cannot be read or written, or is damaged.
  usage = 2,      ///< An option is unknown, malformed or past a limit.
  device = 3,     ///< There is no OpenCL device, or it failed.
  stopped = 130,  ///< SIGINT or SIGTERM ended the work.
};

/// Every failure that Whorl reports. The message names the cause and the remedy.
class __attribute__((visibility("default"))) Error : public std::runtime_error {
 public:
  Error(Fault fault, const std::string& message) : std::runtime_error(message), fault_(fault) {}
  [[nodiscard]] Fault fault() const { return fault_; }

 private:
  Fault fault_;
};

}  // namespace whorl
