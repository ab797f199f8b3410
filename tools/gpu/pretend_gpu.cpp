// Preloaded between a program and OpenCL, it makes every device report itself as a GPU with memory of its
// own, so that Whorl's way for GPUs runs on a CPU driver. It counts apart from Whorl, and does as these
// variables say:
//
//   GPU_COUNTS=FILE    At exit, writes the bytes read back, the launches, the most work-items of one, and the
//                      buffers made.
//   GPU_UNITS=N        Poses as an NVIDIA card for computing: N compute units, 40 GB and no watchdog.
//   GPU_SOURCES=FOLDER Saves each program there, with its build options in the first line.

#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <dlfcn.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <string>

#define REAL(name) reinterpret_cast<decltype(&(name))>(::dlsym(RTLD_NEXT, #name))

namespace {

struct Counts {
  std::atomic<std::size_t> read_back;
  std::atomic<std::size_t> launches;
  std::atomic<std::size_t> most_items;
  std::atomic<std::size_t> buffers;

  ~Counts() {
    if (const char* name = std::getenv("GPU_COUNTS"))
      std::ofstream(name) << read_back << ' ' << launches << ' ' << most_items << ' ' << buffers << '\n';
  }
} counts;

}  // namespace

#pragma GCC visibility push(default)
// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)

cl_int clGetDeviceInfo(cl_device_id device, cl_device_info name, size_t size, void* value, size_t* used) {
  const auto answer = [&](const auto& result) {
    if (used != nullptr) *used = sizeof result;
    if (value != nullptr) std::memcpy(value, &result, std::min(size, sizeof result));
    return CL_SUCCESS;
  };
  if (const char* units = std::getenv("GPU_UNITS")) {
    constexpr cl_device_info kernel_exec_timeout_nv = 0x4005;
    if (name == CL_DEVICE_MAX_COMPUTE_UNITS)
      return answer(static_cast<cl_uint>(std::strtol(units, nullptr, 10)));
    if (name == CL_DEVICE_GLOBAL_MEM_SIZE) return answer(cl_ulong{40} << 30);
    if (name == CL_DEVICE_EXTENSIONS) return answer("cl_nv_device_attribute_query");
    if (name == kernel_exec_timeout_nv) return answer(cl_bool{CL_FALSE});
  }
  const cl_int status = REAL(clGetDeviceInfo)(device, name, size, value, used);
  if (status != CL_SUCCESS || value == nullptr) return status;
  if (name == CL_DEVICE_TYPE) *static_cast<cl_device_type*>(value) = CL_DEVICE_TYPE_GPU;
  if (name == CL_DEVICE_HOST_UNIFIED_MEMORY) *static_cast<cl_bool*>(value) = CL_FALSE;
  return status;
}

cl_mem clCreateBuffer(cl_context context, cl_mem_flags flags, size_t size, void* contents, cl_int* status) {
  ++counts.buffers;
  return REAL(clCreateBuffer)(context, flags, size, contents, status);
}

cl_int clEnqueueReadBuffer(cl_command_queue queue, cl_mem buffer, cl_bool blocks, size_t start, size_t size,
                           void* target, cl_uint waits, const cl_event* wait_list, cl_event* event) {
  counts.read_back += size;
  return REAL(clEnqueueReadBuffer)(queue, buffer, blocks, start, size, target, waits, wait_list, event);
}

cl_int clEnqueueNDRangeKernel(cl_command_queue queue, cl_kernel kernel, cl_uint axes, const size_t* offset,
                              const size_t* global, const size_t* local, cl_uint waits,
                              const cl_event* wait_list, cl_event* event) {
  ++counts.launches;
  counts.most_items = std::max(counts.most_items.load(), global[0] * (axes > 1 ? global[1] : 1));
  return REAL(clEnqueueNDRangeKernel)(queue, kernel, axes, offset, global, local, waits, wait_list, event);
}

cl_program clCreateProgramWithBinary(cl_context context, cl_uint count, const cl_device_id* devices,
                                     const size_t* sizes, const unsigned char** binaries, cl_int* statuses,
                                     cl_int* status) {
  if (std::getenv("GPU_SOURCES") == nullptr)
    return REAL(clCreateProgramWithBinary)(context, count, devices, sizes, binaries, statuses, status);
  *status = CL_INVALID_BINARY;
  return nullptr;
}

cl_int clBuildProgram(cl_program program, cl_uint count, const cl_device_id* devices, const char* options,
                      void (*notify)(cl_program, void*), void* data) {
  if (const char* folder = std::getenv("GPU_SOURCES")) {
    std::size_t size = 0;
    clGetProgramInfo(program, CL_PROGRAM_SOURCE, 0, nullptr, &size);
    std::string source(size, '\0');
    clGetProgramInfo(program, CL_PROGRAM_SOURCE, size, source.data(), nullptr);
    source.resize(source.find('\0'));
    const std::size_t number = std::hash<std::string>()(source + options);
    std::ofstream(std::filesystem::path(folder) / std::to_string(number).append(".cl"))
        << "// " << options << '\n'
        << source;
  }
  return REAL(clBuildProgram)(program, count, devices, options, notify, data);
}

// NOLINTEND(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
#pragma GCC visibility pop
