#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace whorl {

struct DeviceInfo {
  /// The position in `list_devices()`, which is what --device takes.
  int index = 0;
  std::string name;
  std::string platform;
  std::string driver;
  /// "gpu", "accelerator" or "cpu".
  std::string kind;
  int compute_units = 0;
  int vector_width = 0;
  std::uint64_t memory = 0;
  std::uint64_t largest_buffer = 0;
  bool shares_host_memory = false;
  /// Whether it can round quotients and square roots correctly.
  bool divides_exactly = false;
};

/// The usable devices of all platforms, GPUs first. The list never changes within a process.
const std::vector<DeviceInfo>& list_devices();

[[noreturn]] void fail_without_device();

}  // namespace whorl
