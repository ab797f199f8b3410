#pragma once

#include "device/device_list.hpp"

namespace whorl {

/// The devices that --device names: "auto", a kind, "all", indices with commas, or part of a name.
/// "auto" is every device of the best kind on its platform, or one CPU device, as all would share the cores.
std::vector<DeviceInfo> select_devices(const std::vector<DeviceInfo>& all, const std::string& choice);

/// The share of rank `local_rank` among `local_size` ranks on one node. Every rank gets a device, and every
/// device a rank.
std::vector<DeviceInfo> share_devices(const std::vector<DeviceInfo>& pool, int local_rank, int local_size);

}  // namespace whorl
