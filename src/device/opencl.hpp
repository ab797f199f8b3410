#pragma once

// This header is slow to compile: only the source files of this folder include it.
#define CL_HPP_ENABLE_EXCEPTIONS
#define CL_HPP_MINIMUM_OPENCL_VERSION 120
#define CL_HPP_TARGET_OPENCL_VERSION 120
#include <CL/opencl.hpp>

#include "base/error.hpp"
#include "device/device_list.hpp"

namespace whorl {

const cl::Device& opencl_device(const DeviceInfo& device);

[[noreturn]] void fail_on_device(const DeviceInfo& device, const cl::Error& error);

/// Runs OpenCL calls, and reports their failure as the device's.
template <typename Calls>
auto on_device(const DeviceInfo& device, const Calls& calls) {
  try {
    return calls();
  } catch (const cl::Error& error) {
    fail_on_device(device, error);
  }
}

}  // namespace whorl
