#include "device/rank_devices.hpp"

#include <algorithm>
#include <mutex>
#include <set>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/host.hpp"
#include "base/text.hpp"
#include "device/device_list.hpp"
#include "device/selection.hpp"

namespace whorl {
namespace {

/// For the node's first rank, if binding leaves cores without any rank.
std::string binding_hint(const Node& node) {
  std::set<int> used;
  for (const std::vector<int>& cores : node.cores_by_rank) used.insert(cores.begin(), cores.end());
  const bool launched = !environment("OMPI_COMM_WORLD_SIZE").empty() || !environment("SLURM_PROCID").empty();
  const int cores = node_core_count();
  // One core may be two hardware threads.
  const bool on_one_core = std::ssize(node.cores_by_rank.front()) <= threads_per_core();
  if (!launched || node.local_rank != 0 || !on_one_core || std::ssize(used) >= cores) return "";
  return fmt::format(
      "\nnote: ranks on {} are bound to one core each, and use {} of its {} CPUs; to use them all, add "
      "--bind-to none to mpirun, or --cpus-per-task to srun",
      host_name(), used.size(), cores);
}

const Option vector_width_option{"vector-width",
                                 choice_value<int>({{"4", 4}, {"8", 8}, {"16", 16}}),
                                 "Pixels in a kernel's vector",
                                 {.usually = "to suit the device", .role = Role::run}};
const Option stall_option{"stall-seconds",
                          integer_value("N", 1, 1000000),
                          "The least wait before a unit is issued again",
                          {.usual = "20", .role = Role::run}};

/// Collective. This rank's share of the devices that it sees.
std::vector<DeviceInfo> share_pool(Team& team, const std::vector<DeviceInfo>& pool) {
  const std::string own = digest_of(bytes_of(host_name() + "\n" + identity_of_pool(pool)));
  const std::vector<std::string> all = team.all_gather(own);
  return share_devices(pool, static_cast<int>(std::count(all.begin(), all.begin() + team.rank(), own)),
                       static_cast<int>(std::count(all.begin(), all.end(), own)));
}

/// Collective. Even a quiet job says this, once.
void warn_of_missing_gpus(const Context& context, Team& team, const DeviceChoice& choice) {
  const std::string cause = choice.which == "cpu" ? "" : missing_gpu(list_devices());
  std::vector<std::string> all = team.all_gather(cause.empty() ? "" : rank_label(team) + cause);
  std::erase(all, "");
  if (team.leads() && !all.empty())
    context.warn(all.front() + (all.size() > 1 ? fmt::format("; so it is on {} ranks", all.size()) : ""));
}

}  // namespace

Options device_options() {
  return in_group("Devices", {device_option, encoder_option, vector_width_option, stall_option});
}

DeviceChoice read_device_choice(const OptionValues& values) {
  const bool has_width = values.given(vector_width_option).value_or("auto") != "auto";
  return {values.get(device_option), values.get(encoder_option),
          has_width ? values.get(vector_width_option) : 0, static_cast<double>(values.get(stall_option))};
}

Device RankDevices::open(const Context& context, const DeviceInfo& info) const {
  DeviceInfo claimed = info;
  if (choice.vector_width != 0) claimed.vector_width = choice.vector_width;
  Tuning tuning = tuning_for(claimed);
  if (choice.vector_width != 0) tuning.width = choice.vector_width;
  tuning.encoder = choice.encoder;
  return Device(info, tuning)
      .in(context.with_threads(std::max(context.threads / static_cast<int>(all.size()), 1)));
}

RankDevices assign_devices(const Context& context, Team& team, const DeviceChoice& choice) {
  const Node node = meet_node(team);
  std::vector<DeviceInfo> pool;
  agree(team, [&] {
    limit_driver_threads(context.threads);
    pool = select_devices(list_devices(), choice.which);
  });
  RankDevices devices{choice, share_pool(team, pool)};
  warn_of_missing_gpus(context, team, choice);

  std::vector<std::string> names;
  for (const DeviceInfo& device : devices.all)
    names.push_back(fmt::format("device {} ({})", device.index, device.name));
  context.note(join(team.all_gather(fmt::format("rank {} on {}: {}, {} {}{}", team.rank(), host_name(),
                                                join(names, ", "), context.threads,
                                                context.threads == 1 ? "core" : "cores", binding_hint(node))),
                    "\n"));
  return devices;
}

Device lone_device(const Context& context, const DeviceChoice& choice) {
  static std::mutex mutex;
  // Never destroyed, as the drivers may be gone by then.
  static auto& devices = *new std::map<std::pair<std::string, int>, Device>;
  const std::lock_guard lock(mutex);
  const std::pair key(choice.which, choice.vector_width);
  if (SoloTeam team; !devices.contains(key))
    devices.emplace(key, assign_devices(without_notes(context), team, choice).open_first({}));
  return devices.at(key).in(context);
}

}  // namespace whorl
