#include "device/selection.hpp"

#include <algorithm>
#include <cstdlib>
#include <tuple>

#include "base/error.hpp"
#include "base/host.hpp"
#include "base/text.hpp"
#include "device/driver_search.hpp"

namespace whorl {
namespace {

/// Lower is better. Whorl's kernels are OpenCL 1.2, which Mesa's Clover does not reach.
int class_of(const DeviceInfo& device) {
  if (device.is_cpu()) return device.is_emulator() ? 5 : 3;
  if (device.version < 12 || device.platform == "Clover") return 4;
  return device.kind != DeviceKind::gpu ? 2 : device.shares_host_memory ? 1 : 0;
}

bool has_mesa_driver(const DeviceInfo& device) {
  return device.platform == "Clover" || device.platform == "rusticl";
}

/// Without addresses, one maker's cards are taken from one driver only.
bool may_be_one_card(const DeviceInfo& a, const DeviceInfo& b) {
  if (a.index == b.index) return true;
  if (a.is_cpu() || b.is_cpu() || a.platform == b.platform) return false;
  // Not every driver tells the domain.
  const auto on_bus = [](const DeviceInfo& device) {
    return device.address.substr(device.address.find(':'));
  };
  return a.address.empty() || b.address.empty() ? a.vendor == b.vendor : on_bus(a) == on_bus(b);
}

bool matches(const DeviceInfo& device, const std::string& word, const DeviceInfo& best) {
  if (const auto index = parse_integer(word)) return device.index == *index;
  if (word == "auto") {
    return best.is_cpu() ? device.index == best.index : class_of(device) == class_of(best);
  }
  if (word == "cpu" || word == "gpu" || word == "accelerator") return name_of(device.kind) == word;
  const std::string names = lower_case(device.platform + " " + device.name);
  return word == "all" || (!word.empty() && names.find(word) != std::string::npos);
}

std::string variable_that_gives_a_gpu() {
  for (std::string variable :
       {"CUDA_VISIBLE_DEVICES", "ROCR_VISIBLE_DEVICES", "SLURM_GPUS", "SLURM_GPUS_ON_NODE",
        "SLURM_GPUS_PER_TASK", "SLURM_GPUS_PER_NODE", "SLURM_GPUS_PER_SOCKET"}) {
    const std::string value = environment(variable.c_str());
    if (!value.empty() && value != "NoDevFiles" && value != "-1" &&
        (value != "0" || !variable.starts_with("SLURM")))
      return variable;
  }
  return "";
}

}  // namespace

bool is_abler(const DeviceInfo& a, const DeviceInfo& b) {
  // The platform's name comes last, because the loader's own order can differ between hosts and runs.
  const auto order = [](const DeviceInfo& device) {
    constexpr unsigned intel = 0x8086;
    // Intel counts units of 8 lanes, and the others of 64 or more.
    const std::int64_t speed = device.is_cpu() ? device.vector_width
                                               : std::int64_t{device.compute_units} * device.megahertz *
                                                     (device.vendor == intel ? 1 : 8);
    return std::tuple(class_of(device), has_mesa_driver(device), -speed, device.platform);
  };
  return order(a) < order(b);
}

std::vector<DeviceInfo> select_devices(const std::vector<DeviceInfo>& all, const std::string& choice) {
  if (all.empty()) fail_without_device();
  std::vector<DeviceInfo> chosen;
  for (const std::string& word : split(lower_case(choice), ',')) {
    bool is_found = false;
    for (const DeviceInfo& device : all) {
      if (!matches(device, word, all.front())) continue;
      is_found = true;
      const auto is_twin = [&](const DeviceInfo& other) { return may_be_one_card(device, other); };
      if (parse_integer(word) || std::none_of(chosen.begin(), chosen.end(), is_twin))
        chosen.push_back(device);
    }
    if (is_found) continue;
    const std::string cause = word == "gpu" ? missing_gpu(all) : "";
    fail(Fault::device, "no OpenCL device matches '{}'; {}`whorl devices` lists those that --device can name",
         word, cause.empty() ? "" : cause + "; ");
  }
  return chosen;
}

std::string identity_of_pool(const std::vector<DeviceInfo>& pool) {
  std::string identity;
  for (const DeviceInfo& device : pool) identity += device.name + " " + device.address + ",";
  for (const char* variable :
       {"CUDA_VISIBLE_DEVICES", "ROCR_VISIBLE_DEVICES", "GPU_DEVICE_ORDINAL", "ZE_AFFINITY_MASK"})
    identity += environment(variable) + ";";
  // Under cgroups, each task calls its first card 0.
  const bool is_told_apart = !pool.front().address.empty() || pool.front().is_cpu();
  if (!is_told_apart && !environment("SLURM_GPUS_PER_TASK").empty()) identity += environment("SLURM_PROCID");
  return identity;
}

std::string missing_gpu(const std::vector<DeviceInfo>& all) {
  if (std::any_of(all.begin(), all.end(), [](const DeviceInfo& device) { return !device.is_cpu(); }))
    return "";
  const std::string variable = variable_that_gives_a_gpu();
  // An empty variable hides the cards.
  const bool has_card = std::getenv("CUDA_VISIBLE_DEVICES") == nullptr && sees_nvidia_card();
  if (variable.empty() && !has_card) return "";
  std::string cause = variable == "CUDA_VISIBLE_DEVICES" || has_card ? missing_nvidia_library() : "";
  if (cause.empty())
    cause = "its OpenCL driver is not installed, does not start, or has no ICD file in /etc/OpenCL/vendors";
  return fmt::format("{}, but OpenCL shows none: {}",
                     variable.empty() ? "this machine has an NVIDIA GPU" : variable + " gives this job a GPU",
                     cause);
}

std::vector<DeviceInfo> share_devices(const std::vector<DeviceInfo>& pool, int local_rank, int local_size) {
  std::vector<DeviceInfo> share;
  for (std::size_t at = local_rank % pool.size(); at < pool.size(); at += local_size)
    share.push_back(pool[at]);
  return share;
}

}  // namespace whorl
