#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace whorl {

enum class DeviceKind { gpu, accelerator, cpu };

std::string name_of(DeviceKind kind);

/// One batch is painted and deflated while another is copied, and a third is written.
constexpr int least_feeding_threads = 3;
constexpr int most_feeding_threads = 8;

struct DeviceInfo {
  /// The position in `list_devices()`, which is what --device takes.
  int index = 0;
  std::string name;
  std::string platform;
  std::string driver;
  DeviceKind kind = DeviceKind::cpu;
  int compute_units = 0;
  int vector_width = 0;
  std::uint64_t memory = 0;
  std::uint64_t largest_buffer = 0;
  bool shares_host_memory = false;
  /// Whether it can round quotients and square roots correctly.
  bool divides_exactly = false;
  /// As 12 for OpenCL 1.2.
  int version = 12;
  int megahertz = 0;
  /// The maker's number on the PCI bus.
  unsigned vendor = 0;
  /// Its place on the PCI bus, as "0000:3b:00.0", if its driver tells that.
  std::string address{};
  /// Whether its compiler takes NVIDIA's limit on registers.
  bool limits_registers = false;

  /// Whether its driver says that no launch is ever ended early.
  bool runs_without_limit = false;

  /// Intel's FPGA emulator is slow software that calls itself an accelerator.
  [[nodiscard]] bool is_emulator() const {
    return kind == DeviceKind::accelerator && (platform + name).find("Emulation") != std::string::npos;
  }
  [[nodiscard]] bool is_cpu() const { return kind == DeviceKind::cpu || is_emulator(); }
  // What follows from the kind. How kernels are shaped is the Tuning's matter.
  /// Whether it takes no cores from the host. It is then worth large batches, a second worker and encoding.
  [[nodiscard]] bool works_beside_host() const { return !is_cpu(); }
  /// Whether a desktop may reset it after two busy seconds.
  [[nodiscard]] bool has_watchdog() const { return !is_cpu() && !runs_without_limit; }
  /// The plain bytes that it deflates at once: a section for each crew that it can hold. A thread's
  /// buffers take about three and a half times as much.
  [[nodiscard]] std::int64_t batch_bytes() const;
  /// How many of so many host threads it is worth to give work of their own, as its memory allows.
  [[nodiscard]] int feeding_threads(int available) const;
};

/// The usable devices of all platforms, the ablest first. The list never changes within a process.
const std::vector<DeviceInfo>& list_devices();

[[noreturn]] void fail_without_device();

/// Unless the user has set the driver's own variable. CPU drivers read the environment when they are loaded,
/// so call it before the first look at the devices, and before any thread starts.
void limit_driver_threads(int threads);

/// Drivers do not say why they fail. If this machine leaves them too little to work with, this refuses with
/// that cause.
void require_room_for_drivers();

}  // namespace whorl
