#pragma once

#include <functional>

#include "run/pixel_check.hpp"

namespace whorl {

/// What came of one small job with one encoder.
struct CheckResult {
  std::string family;
  std::string job;
  std::string encoder;
  PixelVerdict verdict{};
  double pixels_per_second = 0;
};

/// Draws the checks of every family with both encoders.
void check_device(const Context& context, const DeviceInfo& device,
                  const std::function<void(const CheckResult&)>& take);

}  // namespace whorl
