#pragma once

#include <functional>

#include "device/device.hpp"

namespace whorl {

/// What came of one small job with one encoder.
struct CheckResult {
  std::string family;
  std::string job;
  std::string encoder;
  /// Empty if it passed.
  std::string fault{};
  double pixels_per_second = 0;
  /// Of the pixels. Devices that draw the same bytes have the same.
  std::string digest{};
};

/// Draws the checks of every family with both encoders. The host decodes the chunks, and compares them with
/// their checksums, with the device's raw pixels and with its own reference.
void check_device(const Context& context, const DeviceInfo& device,
                  const std::function<void(const CheckResult&)>& take);

}  // namespace whorl
