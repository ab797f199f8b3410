#include "tools/cli/device_report.hpp"

#include "base/error.hpp"
#include "base/host.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "device/rank_devices.hpp"
#include "device/selection.hpp"
#include "run/device_check.hpp"
#include "run/device_measure.hpp"
#include "tools/cli/print_json.hpp"

namespace whorl {
namespace {

const Option check_option{
    "check",
    flag_value(),
    "Draw small jobs of every family on each, and say whether they are right and how fast",
    {.role = Role::run}};

const Option measure_option{
    "measure", flag_value(), "Time each stage of large jobs on each, beside its limits", {.role = Role::run}};
const Option folder_option{"folder",
                           path_value("DIR"),
                           "For --measure: a folder on the disk to measure",
                           {.usual = ".", .role = Role::run}};
const Option seconds_option{"seconds",
                            number_value("S", 0.01, 600),
                            "For --measure: how long each rate is timed",
                            {.usual = "1", .role = Role::run}};

const Option<std::string>& only_option() {
  static const Option<std::string> option{
      "only", name_value(trial_names(), "JOB"), "For --measure: only this job", {.role = Role::run}};
  return option;
}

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

std::string line_of_fault(const PixelVerdict& verdict) {
  return verdict.fault.empty() ? "" : fmt::format("         {}\n", verdict.fault);
}

/// Prints a device's results as they come, or gathers them as JSON.
struct DeviceReport {
  bool as_json = false;
  Json devices = Json::array();
  int failures = 0;

  void say(const std::string& text) const {
    if (!as_json) print_result(text);
  }

  /// Returns the word for it.
  const char* judge(const PixelVerdict& verdict, Json& result) {
    result.update({{"passed", verdict.fault.empty()}, {"fault", verdict.fault}, {"digest", verdict.digest}});
    failures += verdict.fault.empty() ? 0 : 1;
    return verdict.fault.empty() ? "pass" : "FAIL";
  }

  void add(const CheckResult& check) {
    Json& result =
        devices.back()["checks"].emplace_back(Json{{"family", check.family},
                                                   {"job", check.job},
                                                   {"encoder", check.encoder},
                                                   {"pixels_per_second", check.pixels_per_second}});
    say(fmt::format("   {}  {:<13}{:<18}{:>7.1f} Mpx/s  {:<8}  {}\n{}", judge(check.verdict, result),
                    check.family, check.encoder, check.pixels_per_second / 1e6,
                    check.verdict.digest.substr(0, 8), check.job, line_of_fault(check.verdict)));
  }

  void add(const DeviceLimits& limits) {
    devices.back()["limits"] = {{"filled_pixels_per_second", limits.filled_pixels},
                                {"bus_bytes_per_second", limits.bus_bytes ? Json(*limits.bus_bytes) : Json()},
                                {"disk_bytes_per_second", limits.disk_bytes}};
    say(fmt::format(
        "   limits: a kernel that only fills {:.3g} Gpx/s, the bus {}, the disk {:.3g} GB/s\n",
        limits.filled_pixels / 1e9,
        limits.bus_bytes ? fmt::format("{:.3g} GB/s", *limits.bus_bytes / 1e9) : "none (shared memory)",
        limits.disk_bytes / 1e9));
    say(fmt::format("   {:<20}{:>9}{:>10}{:>9}{:>9}{:>9}{:>10}  {:<8}{}\n", "Gpx/s", "painted", "deflated",
                    "(bus)", "stored", "(disk)", "bytes/px", "encoder", "digest"));
  }

  void add(const TrialRates& rates, const DeviceLimits& limits) {
    Json& result =
        devices.back()["trials"].emplace_back(Json{{"name", rates.name},
                                                   {"job", rates.job},
                                                   {"encoder", rates.encoder},
                                                   {"painted_pixels_per_second", rates.painted},
                                                   {"deflated_pixels_per_second", rates.deflated},
                                                   {"stored_pixels_per_second", rates.stored},
                                                   {"bytes_per_pixel", rates.bytes_per_pixel},
                                                   {"device_seconds_per_gigapixel", rates.device_seconds}});
    const double bus_bytes_per_pixel = rates.encoder == "device" ? rates.bytes_per_pixel : 3;
    say(fmt::format(
        "   {}  {:<14}{:>9.3f}{:>10.3f}{:>9}{:>9.3f}{:>9.3f}{:>10.3f}  {:<8}{}\n{}",
        judge(rates.verdict, result), rates.name, rates.painted / 1e9, rates.deflated / 1e9,
        limits.bus_bytes ? fmt::format("{:.3f}", *limits.bus_bytes / bus_bytes_per_pixel / 1e9) : "-",
        rates.stored / 1e9, limits.disk_bytes / rates.bytes_per_pixel / 1e9, rates.bytes_per_pixel,
        rates.encoder, rates.verdict.digest.substr(0, 8), line_of_fault(rates.verdict)));
  }
};

void measure_device(const Context& context, const DeviceInfo& device, const OptionValues& values,
                    DeviceReport& report) {
  const Measuring measuring{device, read_device_choice(values), values.get(folder_option),
                            values.get(seconds_option)};
  const std::vector names =
      values.has(only_option()) ? std::vector{values.get(only_option())} : trial_names();
  const DeviceLimits limits = measure_limits(context, measuring);
  report.add(limits);
  for (const std::string& name : names) report.add(measure_trial(context, measuring, limits, name), limits);
}

Options measuring_options() {
  return {folder_option, seconds_option, only_option(),
          encoder_option.described("For --measure: who compresses")};
}

}  // namespace

Options device_report_options() {
  AnyOption which =
      device_option.described("Only these, named as for `whorl render`", "all, and auto for --measure");
  which.usual.clear();
  return Options{check_option, measure_option, which} + measuring_options() + Options{json_option};
}

void print_devices(const Context& context, const OptionValues& values) {
  const bool measures = values.get(measure_option);
  const bool checks = values.get(check_option);
  if (!measures) values.refuse(measuring_options(), "without --measure");
  if (list_devices().empty()) fail_without_device();
  if (const std::string cause = missing_gpu(list_devices()); !cause.empty()) context.warn(cause);
  const std::vector<DeviceInfo> devices = values.has(device_option) || measures
                                              ? select_devices(list_devices(), values.get(device_option))
                                              : list_devices();
  DeviceReport report{values.get(json_option)};
  if (checks || measures)
    report.say(fmt::format("Whorl {} on {}, with {} cores\n", build_name(), host_name(), context.threads));
  for (const DeviceInfo& device : devices) {
    report.devices.push_back(json_of(device));
    report.say(text_of_device(device));
    if (checks) check_device(context, device, [&](const CheckResult& result) { report.add(result); });
    if (measures) measure_device(context, device, values, report);
  }
  if (report.as_json) print_json({{"devices", report.devices}});
  if (report.failures > 0)
    fail(Fault::device, "{} of the checks failed; draw with another --device, and report the lines above",
         report.failures);
  if (checks || measures) report.say("every check passed\n");
}

}  // namespace whorl
