#include "device/selection.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

bool matches(const DeviceInfo& device, const std::string& word, const DeviceInfo& best) {
  if (const auto index = parse_integer(word)) return device.index == *index;
  if (word == "auto") {
    return best.kind == "cpu" ? device.index == best.index
                              : device.kind == best.kind && device.platform == best.platform;
  }
  if (word == "cpu" || word == "gpu" || word == "accelerator") return device.kind == word;
  const std::string names = lower_case(device.platform + " " + device.name);
  return word == "all" || (!word.empty() && names.find(word) != std::string::npos);
}

}  // namespace

std::vector<DeviceInfo> select_devices(const std::vector<DeviceInfo>& all, const std::string& choice) {
  if (all.empty()) fail_without_device();
  std::vector<DeviceInfo> chosen;
  for (const std::string& word : split(lower_case(choice), ',')) {
    const std::size_t before = chosen.size();
    for (const DeviceInfo& device : all) {
      if (matches(device, word, all.front())) chosen.push_back(device);
    }
    if (chosen.size() == before) {
      fail(Fault::device, "no OpenCL device matches '{}'; `whorl devices` lists those that --device can name",
           word);
    }
  }
  return chosen;
}

std::vector<DeviceInfo> share_devices(const std::vector<DeviceInfo>& pool, int local_rank, int local_size) {
  std::vector<DeviceInfo> share;
  for (std::size_t at = local_rank % pool.size(); at < pool.size(); at += local_size)
    share.push_back(pool[at]);
  return share;
}

}  // namespace whorl
