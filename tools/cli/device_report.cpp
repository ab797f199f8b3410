#include "tools/cli/device_report.hpp"

#include "base/error.hpp"
#include "base/host.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "device/rank_devices.hpp"
#include "device/selection.hpp"
#include "run/device_check.hpp"
#include "tools/cli/print_json.hpp"

namespace whorl {
namespace {

const Option check_option{
    "check",
    flag_value(),
    "Draw small jobs of every family on each, and say whether they are right and how fast",
    {.role = Role::run}};

Json json_of(const DeviceInfo& device) {
  return {{"index", device.index},
          {"name", device.name},
          {"platform", device.platform},
          {"driver", device.driver},
          {"kind", name_of(device.kind)},
          {"compute_units", device.compute_units},
          {"memory_bytes", device.memory},
          {"address", device.address},
          {"divides_exactly", device.divides_exactly}};
}

std::string text_of_device(const DeviceInfo& device) {
  return fmt::format("{}  {}  {}\n   {} {}, {} compute units, {}{}{}\n", device.index, name_of(device.kind),
                     device.name, device.platform, device.driver, device.compute_units,
                     format_bytes(device.memory), device.address.empty() ? "" : ", at " + device.address,
                     device.divides_exactly ? "" : ", no correctly rounded division");
}

std::string text_of_check(const CheckResult& result) {
  return fmt::format("   {}  {:<13}{:<18}{:>7.1f} Mpx/s  {:<8}  {}\n{}",
                     result.fault.empty() ? "pass" : "FAIL", result.family, result.encoder,
                     result.pixels_per_second / 1e6, result.digest.substr(0, 8), result.job,
                     result.fault.empty() ? "" : fmt::format("         {}\n", result.fault));
}

}  // namespace

Options device_report_options() {
  AnyOption which = device_option.described("Only these, named as for `whorl render`", "all");
  which.usual.clear();
  return {check_option, which, json_option};
}

void print_devices(const Context& context, const OptionValues& values) {
  if (list_devices().empty()) fail_without_device();
  const bool as_json = values.get(json_option);
  const bool checks = values.get(check_option);
  const auto say = [&](const std::string& text) {
    if (!as_json) print_result(text);
  };
  if (const std::string cause = missing_gpu(list_devices()); !cause.empty()) context.warn(cause);
  const auto choice = values.given(device_option);
  const std::vector<DeviceInfo> devices = choice ? select_devices(list_devices(), *choice) : list_devices();
  if (checks) say(fmt::format("Whorl {} on {}, with {} cores\n", build_name(), host_name(), context.threads));
  Json list = Json::array();
  int failures = 0;
  for (const DeviceInfo& device : devices) {
    list.push_back(json_of(device));
    say(text_of_device(device));
    if (!checks) continue;
    check_device(context, device, [&](const CheckResult& result) {
      failures += result.fault.empty() ? 0 : 1;
      say(text_of_check(result));
      list.back()["checks"].push_back({{"family", result.family},
                                       {"job", result.job},
                                       {"encoder", result.encoder},
                                       {"passed", result.fault.empty()},
                                       {"fault", result.fault},
                                       {"pixels_per_second", result.pixels_per_second},
                                       {"digest", result.digest}});
    });
  }
  if (as_json) print_json({{"devices", list}});
  if (failures > 0)
    fail(Fault::device, "{} of the checks failed; draw with another --device, and report the lines above",
         failures);
  if (checks) say("every check passed\n");
}

}  // namespace whorl
