#include "device/device_list.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>

#include "base/profile.hpp"
#include "base/text.hpp"
#include "device/driver_search.hpp"
#include "device/kernel_cache.hpp"
#include "device/opencl.hpp"
#include "device/selection.hpp"

namespace whorl {
namespace {

struct Found {  // NOLINT(bugprone-exception-escape): assigning a cl::Device releases the old one.
  DeviceInfo info;
  cl::Device device;
};

/// Drivers answer one of three extensions, or none.
std::string pci_address(const cl::Device& device) {
  const std::string extensions = device.getInfo<CL_DEVICE_EXTENSIONS>();
  const auto ask = [&](std::string_view extension, cl_device_info name, auto& answer) {
    return extensions.find(extension) != std::string::npos &&
           clGetDeviceInfo(device(), name, sizeof answer, &answer, nullptr) == CL_SUCCESS;
  };
  const auto text = [](cl_uint domain, cl_uint bus, cl_uint slot, cl_uint function) {
    return fmt::format("{:04x}:{:02x}:{:02x}.{:x}", domain, bus, slot, function);
  };
  if (std::array<cl_uint, 4> place{}; ask("cl_khr_pci_bus_info", 0x410f, place))
    return text(place[0], place[1], place[2], place[3]);
  if (std::array<std::uint8_t, 24> topology{}; ask("cl_amd_device_attribute_query", 0x4037, topology))
    return text(0, topology[21], topology[22], topology[23]);
  constexpr std::string_view nvidia = "cl_nv_device_attribute_query";
  cl_uint domain = 0;
  cl_uint bus = 0;
  cl_uint slot = 0;
  if (!ask(nvidia, 0x4008, bus) || !ask(nvidia, 0x4009, slot)) return "";
  ask(nvidia, 0x400a, domain);
  return text(domain, bus, slot >> 3, slot & 7);
}

/// Of "OpenCL 1.2 and the maker's words".
int version_in(const std::string& text) {
  return text.size() >= 10 && text[8] == '.' ? (text[7] - '0') * 10 + text[9] - '0' : 12;
}

bool runs_without_limit(const cl::Device& device) {
  constexpr cl_device_info kernel_exec_timeout_nv = 0x4005;
  cl_bool has_limit = CL_TRUE;
  return device.getInfo<CL_DEVICE_EXTENSIONS>().find("cl_nv_device_attribute_query") != std::string::npos &&
         clGetDeviceInfo(device(), kernel_exec_timeout_nv, sizeof has_limit, &has_limit, nullptr) ==
             CL_SUCCESS &&
         has_limit == CL_FALSE;
}

DeviceInfo describe(const cl::Platform& platform, const cl::Device& device) {
  const cl_device_type type = device.getInfo<CL_DEVICE_TYPE>();
  // Simulators claim to be of every type.
  const DeviceKind kind = (type & CL_DEVICE_TYPE_CPU) != 0   ? DeviceKind::cpu
                          : (type & CL_DEVICE_TYPE_GPU) != 0 ? DeviceKind::gpu
                                                             : DeviceKind::accelerator;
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
          (device.getInfo<CL_DEVICE_SINGLE_FP_CONFIG>() & CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) != 0,
          version_in(device.getInfo<CL_DEVICE_VERSION>()),
          static_cast<int>(device.getInfo<CL_DEVICE_MAX_CLOCK_FREQUENCY>()),
          device.getInfo<CL_DEVICE_VENDOR_ID>(),
          pci_address(device),
          device.getInfo<CL_DEVICE_EXTENSIONS>().find("cl_nv_compiler_options") != std::string::npos,
          runs_without_limit(device)};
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
  // PoCL aborts if it does not find its linker.
  ::setenv("PATH", "/usr/bin:/bin", 0);
  std::vector<cl::Platform> platforms;
  with_unlisted_drivers(claim_kernel_cache(), [&] {
    try {
      cl::Platform::get(&platforms);
    } catch (const cl::Error&) {
      platforms.clear();
    }
  });
  std::vector<Found> found;
  for (const cl::Platform& platform : platforms) add_devices(platform, found);
  std::stable_sort(found.begin(), found.end(),
                   [](const Found& a, const Found& b) { return is_abler(a.info, b.info); });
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

std::string name_of(DeviceKind kind) {
  return kind == DeviceKind::cpu ? "cpu" : kind == DeviceKind::gpu ? "gpu" : "accelerator";
}

std::int64_t DeviceInfo::batch_bytes() const {
  constexpr std::int64_t megabyte = 1 << 20;
  const std::int64_t wanted = std::min<std::int64_t>(
      compute_units * megabyte, static_cast<std::int64_t>(std::min(memory / 32, largest_buffer / 2)));
  return std::clamp(wanted, 24 * megabyte, 192 * megabyte);
}

int DeviceInfo::feeding_threads(int available) const {
  if (!works_beside_host()) return 1;
  const auto affordable =
      static_cast<int>(std::min<std::uint64_t>(memory / 16 / batch_bytes(), most_feeding_threads));
  return std::max(std::min(available, affordable), least_feeding_threads);
}

const std::vector<DeviceInfo>& list_devices() {
  static const std::vector<DeviceInfo> list = [] {
    std::vector<DeviceInfo> infos;
    for (const Found& found : found_devices()) infos.push_back(found.info);
    return infos;
  }();
  return list;
}

void fail_without_device() {
  require_room_for_drivers();
  if (const std::string cause = missing_gpu({}); !cause.empty())
    fail(Fault::device, "no OpenCL device found; {}", cause);
  fail(Fault::device,
       "no OpenCL device found; install your GPU's OpenCL driver, or one for the CPU: the package "
       "pocl-opencl-icd, or with Whorl's wheel, pip install 'whorl-….whl[cpu]'");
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
  if (device.is_cpu()) require_room_for_drivers();
  const auto cause = causes.find(error.err());
  fail(Fault::device, "device {} ({}) failed in {}: {} (OpenCL error {}); choose another with --device",
       device.index, device.name, error.what(), cause == causes.end() ? "a driver error" : cause->second,
       error.err());
}

}  // namespace whorl
