#pragma once

#include "cluster/team.hpp"
#include "device/device.hpp"
#include "job/option_values.hpp"

namespace whorl {

inline const Option device_option{"device",
                                  text_value("WHICH"),
                                  "auto, gpu, cpu, all, numbers such as 0,2, or part of a name",
                                  {.usual = "auto", .role = Role::run}};

inline const Option encoder_option{
    "encoder",
    choice_value<Encoder>(
        {{"auto", Encoder::automatic}, {"host", Encoder::host}, {"device", Encoder::device}}),
    "Who compresses; auto is a GPU, but not a CPU device",
    {.usual = "auto", .role = Role::run}};

Options device_options();

/// What those options ask for.
struct DeviceChoice {
  std::string which;
  Encoder encoder = Encoder::automatic;
  /// Overrides the devices' own, unless zero.
  int vector_width = 0;
  /// The least time in seconds before a unit is issued again.
  double patience = 0;
};

DeviceChoice read_device_choice(const OptionValues& values);

/// The devices that one rank works with.
struct RankDevices {
  DeviceChoice choice;
  std::vector<DeviceInfo> all;

  /// It gets its share of the context's threads.
  [[nodiscard]] Device open(const Context& context, const DeviceInfo& info) const;
  [[nodiscard]] Device open_first(const Context& context) const { return open(context, all.front()); }
  [[nodiscard]] bool is_alone(const Team& team) const { return team.size() == 1 && all.size() == 1; }
};

/// Collective. Shares out each node's devices, and reports who has what.
RankDevices assign_devices(const Context& context, Team& team, const DeviceChoice& choice);

/// The first device of the choice, for a process that works alone. It stays open, with its programs, for the
/// next call.
Device lone_device(const Context& context, const DeviceChoice& choice);

}  // namespace whorl
