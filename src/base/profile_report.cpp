#include "base/profile_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

namespace whorl {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(StageTime, elapsed, cpu)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(DeviceTime, commands, seconds)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Profile, host, process, own_cpu, stages, tallies, on_devices, notes)

namespace {

constexpr std::array<const char*, static_cast<std::size_t>(Stage::count)> stage_names = {
    "job",     "device", "prepare", "transform", "raster", "read",
    "inflate", "filter", "deflate", "wait",      "write"};

Profile sum_of(const std::vector<Profile>& ranks) {
  Profile sum;
  for (const Profile& rank : ranks) {
    sum.process = {std::max(sum.process.elapsed, rank.process.elapsed), sum.process.cpu + rank.process.cpu};
    sum.own_cpu += rank.own_cpu;
    for (std::size_t i = 0; i < sum.stages.size(); ++i) {
      sum.stages[i].elapsed += rank.stages[i].elapsed;
      sum.stages[i].cpu += rank.stages[i].cpu;
    }
    for (std::size_t i = 0; i < sum.tallies.size(); ++i) sum.tallies[i] += rank.tallies[i];
    for (const auto& [name, time] : rank.on_devices) {
      sum.on_devices[name].commands += time.commands;
      sum.on_devices[name].seconds += time.seconds;
    }
    sum.notes.insert(rank.notes.begin(), rank.notes.end());
  }
  return sum;
}

std::string stage_table(const Profile& profile) {
  double other_cpu = profile.process.cpu;
  std::string report = fmt::format("{:<10}{:>11}{:>9}\n", "stage", "elapsed s", "CPU s");
  for (std::size_t i = 0; i < profile.stages.size(); ++i) {
    const auto [elapsed, cpu] = profile.stages[i];
    if (elapsed == 0) continue;
    report += fmt::format("{:<10}{:>11.3f}{:>9.3f}\n", stage_names[i], elapsed, cpu);
    other_cpu -= cpu;
  }
  // A CPU device runs kernels on the driver's own threads, which no timer sees.
  return report + fmt::format("{:<10}{:>11}{:>9.3f}\n{:<10}{:>11.3f}{:>9.3f}\n", "driver", "", other_cpu,
                              "process", profile.process.elapsed, profile.process.cpu);
}

std::string device_tables(const Profile& profile) {
  if (profile[Tally::launches] == 0) return "";
  std::string report = fmt::format("{:<20}{:>10}{:>10}\n", "kernel", "commands", "device s");
  for (const auto& [name, time] : profile.on_devices)
    report += fmt::format("{:<20}{:>10}{:>10.4f}\n", name, time.commands, time.seconds);
  report += fmt::format(
      "launches: {}, of {} work-items on average\nbus: {} bytes to the device, {} bytes read back\n",
      profile[Tally::launches], profile[Tally::work_items] / profile[Tally::launches],
      profile[Tally::bytes_to_device], profile[Tally::bytes_from_device]);
  if (profile[Tally::pixels_painted] == 0) return report;
  double cpu = profile.own_cpu;
  // Neither the start nor the waiting grows with the pixels.
  for (const Stage apart : {Stage::job, Stage::device, Stage::prepare, Stage::wait})
    cpu -= profile.stages[static_cast<std::size_t>(apart)].cpu;
  return report + fmt::format(
                      "deflated: {} bytes on the host, {} bytes on the device\nhost CPU: {:.3f} s for each "
                      "gigapixel\n",
                      profile[Tally::deflated_on_host], profile[Tally::deflated_on_device],
                      std::max(cpu, 0.0) * 1e9 / static_cast<double>(profile[Tally::pixels_painted]));
}

std::string balance_of(const std::vector<Profile>& ranks, double all_cpu) {
  std::string report;
  double most = 0;
  for (std::size_t number = 0; number < ranks.size(); ++number) {
    const Profile& rank = ranks[number];
    report += fmt::format("rank {}: {:.3f} CPU s on {}, {} pixels painted", number, rank.process.cpu,
                          rank.host, rank[Tally::pixels_painted]);
    for (std::size_t i = 0; i < rank.stages.size(); ++i) {
      if (rank.stages[i].elapsed > 0)
        report += fmt::format(", {} {:.3f} s", stage_names[i], rank.stages[i].elapsed);
    }
    report += "\n";
    most = std::max(most, rank.process.cpu);
  }
  return report + fmt::format("all ranks: {:.3f} CPU s; balance {:.0f}%, the mean as a share of the most\n",
                              all_cpu, 100 * all_cpu / static_cast<double>(ranks.size()) / most);
}

}  // namespace

std::string encoded_profile(const Profile& profile) {
  return nlohmann::json(profile).dump();
}

Profile decoded_profile(const std::string& text) {
  return nlohmann::json::parse(text);
}

std::string profile_report(const std::vector<Profile>& ranks) {
  const Profile sum = sum_of(ranks);
  std::string report = stage_table(sum) + device_tables(sum);
  if (const std::uint64_t following = sum[Tally::nanoseconds_following]; following > 0)
    report += fmt::format("following the other ranks: {:.6f} s\n",
                          static_cast<double>(following) / 1e9 / static_cast<double>(ranks.size()));
  for (const std::string& line : sum.notes) report += line + "\n";
  return ranks.size() > 1 ? report + balance_of(ranks, sum.process.cpu) : report;
}

}  // namespace whorl
