#include "device/device_list.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "base/profile.hpp"
#include "base/text.hpp"
#include "device/cpu_drivers.hpp"
#include "device/opencl.hpp"

namespace whorl {
namespace {

struct Found {  // NOLINT(bugprone-exception-escape): assigning a cl::Device releases the old one.
  DeviceInfo info;
  cl::Device device;
};

DeviceInfo describe(const cl::Platform& platform, const cl::Device& device) {
  const cl_device_type type = device.getInfo<CL_DEVICE_TYPE>();
  // Simulators claim to be of every type.
  const char* kind = (type & CL_DEVICE_TYPE_CPU) != 0   ? "cpu"
                     : (type & CL_DEVICE_TYPE_GPU) != 0 ? "gpu"
                                                        : "accelerator";
  return {0,
          std::string(trimmed(device.getInfo<CL_DEVICE_NAME>())),
          platform.getInfo<CL_PLATFORM_NAME>(),
          device.getInfo<CL_DRIVER_VERSION>(),
          kind,
          static_cast<int>(device.getInfo<CL_DEVICE_MAX_COMPUTE_UNITS>()),
          static_cast<int>(device.getInfo<CL_DEVICE_NATIVE_VECTOR_WIDTH_INT>()),
          device.getInfo<CL_DEVICE_GLOBAL_MEM_SIZE>(),
          device.getInfo<CL_DEVICE_MAX_MEM_ALLOC_SIZE>(),
          device.getInfo<CL_DEVICE_HOST_UNIFIED_MEMORY>() != CL_FALSE,
          (device.getInfo<CL_DEVICE_SINGLE_FP_CONFIG>() & CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) != 0};
}

void add_devices(const cl::Platform& platform, std::vector<Found>& found) {
  try {
    std::vector<cl::Device> devices;
    platform.getDevices(CL_DEVICE_TYPE_ALL, &devices);
    for (const cl::Device& device : devices) {
      if (device.getInfo<CL_DEVICE_AVAILABLE>() != CL_FALSE &&
          device.getInfo<CL_DEVICE_COMPILER_AVAILABLE>() != CL_FALSE) {
        found.push_back({describe(platform, device), device});
      }
    }
  } catch (const cl::Error&) {
    // A platform without devices, or with a broken driver, must not hide the others.
  }
}

std::vector<Found> search() {
  const StageTimer timer(Stage::device);
  claim_kernel_cache();
  std::vector<cl::Platform> platforms;
  try {
    cl::Platform::get(&platforms);
  } catch (const cl::Error&) {
    return {};
  }
  std::vector<Found> found;
  for (const cl::Platform& platform : platforms) add_devices(platform, found);
  // The loader's order of platforms can differ between hosts and runs.
  const auto order = [](const DeviceInfo& info) {
    return std::tuple(info.kind == "cpu", info.kind != "gpu", info.kind == "cpu" ? -info.vector_width : 0,
                      info.platform);
  };
  std::stable_sort(found.begin(), found.end(),
                   [&](const Found& a, const Found& b) { return order(a.info) < order(b.info); });
  for (std::size_t index = 0; index < found.size(); ++index)
    found[index].info.index = static_cast<int>(index);
  return found;
}

const std::vector<Found>& found_devices() {
  // Never destroyed: at exit a driver may be gone before its devices are released.
  static const auto* const found = new std::vector<Found>(search());
  return *found;
}

}  // namespace

const std::vector<DeviceInfo>& list_devices() {
  static const std::vector<DeviceInfo> list = [] {
    std::vector<DeviceInfo> infos;
    for (const Found& found : found_devices()) infos.push_back(found.info);
    return infos;
  }();
  return list;
}

void fail_without_device() {
  fail(
      Fault::device,
      "no OpenCL device found; install your GPU's OpenCL driver, or the package pocl-opencl-icd for the CPU");
}

const cl::Device& opencl_device(const DeviceInfo& device) {
  return found_devices().at(device.index).device;
}

void fail_on_device(const DeviceInfo& device, const cl::Error& error) {
  static const std::map<cl_int, const char*> causes = {
      {CL_DEVICE_NOT_AVAILABLE, "the device is not available"},
      {CL_MEM_OBJECT_ALLOCATION_FAILURE, "out of device memory"},
      {CL_OUT_OF_RESOURCES, "out of resources"},
      {CL_OUT_OF_HOST_MEMORY, "out of host memory"},
      {CL_INVALID_BUFFER_SIZE, "a buffer is too large for it"},
      {CL_INVALID_WORK_GROUP_SIZE, "it refuses the work-group size"},
      {CL_EXEC_STATUS_ERROR_FOR_EVENTS_IN_WAIT_LIST, "a kernel failed"}};
  const auto cause = causes.find(error.err());
  fail(Fault::device, "device {} ({}) failed in {}: {} (OpenCL error {}); choose another with --device",
       device.index, device.name, error.what(), cause == causes.end() ? "a driver error" : cause->second,
       error.err());
}

}  // namespace whorl
