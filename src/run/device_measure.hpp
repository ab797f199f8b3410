#pragma once

#include <functional>
#include <map>
#include <optional>

#include "device/rank_devices.hpp"
#include "patterns/common/family.hpp"
#include "run/pixel_check.hpp"

namespace whorl {

struct Measuring {
  DeviceInfo device;
  DeviceChoice choice;
  /// On the disk that is measured. Nothing stays there.
  Path folder;
  /// For each rate.
  double seconds = 1;
};

/// What no job can pass, for each second.
struct DeviceLimits {
  /// By a kernel that only writes them.
  double filled_pixels = 0;
  /// To the host. A device that shares the host's memory has no bus.
  std::optional<double> bus_bytes;
  /// Written and synced, by several threads.
  double disk_bytes = 0;
};

DeviceLimits measure_limits(const Context& context, const Measuring& measuring);

/// Pixels a second. Each stage includes those before it.
struct TrialRates {
  std::string name;
  std::string job;
  PixelVerdict verdict{};
  /// Who deflates: "host" or "device".
  std::string encoder{};
  double painted = 0;
  double deflated = 0;
  double stored = 0;
  double bytes_per_pixel = 0;
  /// For each gigapixel that is painted and deflated: the seconds of each kernel and of the copies, by the
  /// device's own clock.
  std::map<std::string, double> device_seconds{};
};

/// The names of all families' trials.
std::vector<std::string> trial_names();

/// A failure of the device is the verdict.
TrialRates measure_trial(const Context& context, const Measuring& measuring, const DeviceLimits& limits,
                         const std::string& name);

}  // namespace whorl
