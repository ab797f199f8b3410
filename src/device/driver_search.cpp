#include "device/driver_search.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <vector>

#include "base/host.hpp"
#include "base/text.hpp"
#include "device/opencl.hpp"

namespace whorl {
namespace {

constexpr const char* nvidia_driver = "libnvidia-opencl.so.1";
constexpr const char* nvidia_compiler = "libnvidia-nvvm.so.4";

/// It is never closed, so whoever asks for its name later gets it.
bool load_library(const Path& library) {
  return ::dlopen(library.c_str(), RTLD_LAZY | RTLD_LOCAL) != nullptr;
}

std::vector<Path> entries_of(const Path& folder, std::string_view prefix) {
  std::vector<Path> entries;
  std::error_code missing;
  for (const auto& entry : std::filesystem::directory_iterator(folder, missing)) {
    if (entry.path().filename().string().starts_with(prefix)) entries.push_back(entry.path());
  }
  std::ranges::sort(entries);
  return entries;
}

/// What the loader should open, or empty.
Path find_nvidia_driver() {
  if (load_library(nvidia_driver)) return nvidia_driver;
  for (const Path folder : {"/usr/local/nvidia/lib64", "/usr/local/nvidia/lib"}) {
    if (::access((folder / nvidia_driver).c_str(), R_OK) != 0) continue;
    // The driver opens these by name, and would not look here. Each may need those before it.
    for (const char* part :
         {"libnvidia-gpucomp.so", "libcuda.so.1", "libnvidia-ptxjitcompiler.so.1", nvidia_compiler})
      std::ranges::any_of(entries_of(folder, part), load_library);
    if (load_library(folder / nvidia_driver)) return folder / nvidia_driver;
  }
  return {};
}

const Path& nvidia_driver_path() {
  static const Path path = find_nvidia_driver();
  return path;
}

/// A loader from conda or a site's module has its folder beside it.
Path folder_of_loader() {
  constexpr const char* folder = "etc/OpenCL/vendors";
  Dl_info loader{};
  if (::dladdr(reinterpret_cast<void*>(&clGetPlatformIDs), &loader) != 0) {
    Path beside = Path(loader.dli_fname).parent_path() / ".." / folder;
    if (::access(beside.c_str(), R_OK) == 0) return beside;
  }
  return Path("/") / folder;
}

std::vector<std::string> listed_drivers() {
  std::vector<std::string> drivers;
  for (const Path& entry : entries_of(folder_of_loader(), "")) {
    std::string line;
    if (entry.extension() == ".icd" && std::getline(std::ifstream(entry), line))
      drivers.emplace_back(trimmed(line));
  }
  return drivers;
}

}  // namespace

void with_unlisted_drivers(const Path& own_folder, const std::function<void()>& first_call) {
  for (const char* variable : {"OCL_ICD_VENDORS", "OCL_ICD_FILENAMES", "OPENCL_VENDOR_PATH"}) {
    if (!environment(variable).empty()) return first_call();
  }
  std::vector<std::string> drivers = listed_drivers();
  const std::size_t listed = drivers.size();
  for (const std::string& wanted :
       split(environment("WHORL_DRIVERS") + ":" + nvidia_driver_path().string(), ':')) {
    const auto is_it = [&](const std::string& driver) {
      return Path(driver).filename() == Path(wanted).filename();
    };
    if (!wanted.empty() && std::ranges::none_of(drivers, is_it)) drivers.push_back(wanted);
  }
  if (drivers.size() == listed || own_folder.empty()) return first_call();

  // A folder of entries is the only form that both ocl-icd and Khronos' loader take.
  const Path folder = own_folder / "drivers";
  std::error_code ignored;
  std::filesystem::remove_all(folder, ignored);
  std::filesystem::create_directories(folder, ignored);
  for (std::size_t number = 0; number < drivers.size(); ++number) {
    if (!(std::ofstream(folder / fmt::format("{}.icd", number)) << drivers[number] << std::endl))
      return first_call();
  }
  ::setenv("OCL_ICD_VENDORS", folder.c_str(), 1);
  first_call();
  ::unsetenv("OCL_ICD_VENDORS");
}

bool sees_nvidia_card() {
  return std::ranges::any_of(entries_of("/dev", "nvidia"), [](const Path& node) {
    // A scheduler leaves other jobs' cards in the folder, and forbids them.
    return parse_integer(node.filename().string().substr(6)) && ::access(node.c_str(), R_OK | W_OK) == 0;
  });
}

std::string missing_nvidia_library() {
  if (!nvidia_driver_path().empty()) return missing_nvidia_compiler();
  return fmt::format(
      "NVIDIA's OpenCL library {} is missing; install that part of the driver, or give the container "
      "NVIDIA_DRIVER_CAPABILITIES=compute",
      nvidia_driver);
}

std::string missing_nvidia_compiler() {
  if (nvidia_driver_path().empty() || load_library(nvidia_compiler)) return "";
  return fmt::format(
      "NVIDIA's OpenCL compiler {} is missing; install that part of the driver, or mount it into the "
      "container "
      "beside {}",
      nvidia_compiler, nvidia_driver);
}

}  // namespace whorl
