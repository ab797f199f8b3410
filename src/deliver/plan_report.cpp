#include "deliver/forecast.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <utility>

#include "base/text.hpp"

namespace whorl {
namespace {

/// Sites often allow a user no more than a few million in all.
constexpr std::int64_t many_files = 100'000;

std::uint64_t whole_bytes(double bytes) {
  return static_cast<std::uint64_t>(std::max(bytes, 0.0));
}

void tell_size(const Context& context, const Forecast& forecast) {
  if (forecast.files > many_files)
    context.warn(
        fmt::format("{} will have {} files, which may pass a quota; NAME.zarr needs a few thousand at most, "
                    "NAME.zip and --pyramid -o NAME.tif need one, "
                    "and a page with --snap needs few at any size",
                    forecast.name, forecast.files));
  if (forecast.bytes > 0 || forecast.kept_bytes > 0)
    context.note(fmt::format("{} will take about {}{}", forecast.name,
                             format_bytes(whole_bytes(forecast.bytes)),
                             forecast.kept_bytes > 0 ? " more" : ""));
}

/// What the outputs on the same disk as `folder` need.
std::uint64_t room_needed_at(const Path& folder, const std::vector<Forecast>& forecasts,
                             std::int64_t copies) {
  const auto disk_of = [](const Path& path) {
    struct stat facts {};
    return ::stat(path.c_str(), &facts) == 0 ? facts.st_dev : 0;
  };
  double bytes = 0;
  for (const Forecast& each : forecasts) {
    if (disk_of(each.folder) == disk_of(folder))
      bytes += each.bytes * static_cast<double>(copies) + each.scratch_bytes - each.freed_bytes;
  }
  return whole_bytes(bytes);
}

}  // namespace

void Forecast::keep(double there) {
  kept_bytes = there;
  const double left = std::max(1 - there / std::max(bytes + scratch_bytes, 1.0), 0.0);
  for (double* amount : {&bytes, &scratch_bytes, &core_seconds}) *amount *= left;
}

void require_room(const std::vector<Forecast>& forecasts, std::int64_t copies) {
  for (const Forecast& each : forecasts)
    require_free_space(each.folder, room_needed_at(each.folder, forecasts, copies));
}

void announce(const Context& context, const std::vector<Forecast>& forecasts, std::int64_t copies) {
  require_room(forecasts, copies);
  for (const Forecast& each : forecasts) tell_size(context, each);
}

void report_plan(const Context& context, const std::vector<Forecast>& forecasts, const DryRun& dry_run) {
  Forecast forecast = forecasts.at(0);
  bool fits = true;
  for (const Forecast& each : forecasts) {
    if (::access(each.folder.c_str(), W_OK | X_OK) != 0) throw file_error("write into", each.folder, errno);
    tell_size(context, each);
    if (free_space(each.folder).value_or(UINT64_MAX) < room_needed_at(each.folder, forecasts, 1) &&
        std::exchange(fits, false))
      forecast.folder = each.folder;
    if (&each == &forecasts.front()) continue;
    for (const auto amount : {&Forecast::bytes, &Forecast::kept_bytes, &Forecast::scratch_bytes,
                              &Forecast::core_seconds, &Forecast::buffer_bytes})
      forecast.*amount += each.*amount;
    forecast.files += each.files;
    forecast.scratch_files += each.scratch_files;
    forecast.useful_ranks = std::max(forecast.useful_ranks, each.useful_ranks);
  }
  if (dry_run.ranks > forecast.useful_ranks)
    context.warn(fmt::format("only {} of {} ranks can have work", forecast.useful_ranks, dry_run.ranks));
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  const std::uint64_t memory = usage.ru_maxrss * 1024 + whole_bytes(forecast.buffer_bytes);
  const std::optional<std::uint64_t> free = free_space(forecast.folder);
  context.note(fmt::format(
      "plan: {} {}, {} of one core, {} of memory in each process, and {} of scratch space beside the output",
      forecast.files, forecast.files == 1 ? "file" : "files", format_duration(forecast.core_seconds),
      format_bytes(memory), format_bytes(whole_bytes(forecast.scratch_bytes))));
  context.note("plan: estimated from " + forecast.method);
  const std::string verdict =
      fmt::format("it {} '{}', which has {} free", fits ? "fits in" : "does not fit in",
                  forecast.folder.string(), free ? format_bytes(*free) : "an unknown amount");
  fits ? context.note("plan: " + verdict) : context.warn(verdict);
  if (!dry_run.as_json) return;
  const nlohmann::ordered_json plan = {
      {"bytes", whole_bytes(forecast.bytes)},
      {"kept_bytes", whole_bytes(forecast.kept_bytes)},
      {"files", forecast.files},
      {"peak_files", forecast.files + forecast.scratch_files},
      {"useful_ranks", forecast.useful_ranks},
      {"core_seconds", std::round(forecast.core_seconds * 1000) / 1000},
      {"memory_bytes", memory},
      {"scratch_bytes", whole_bytes(forecast.scratch_bytes)},
      {"free_bytes", free ? nlohmann::ordered_json(*free) : nlohmann::ordered_json()},
      {"fits", fits},
      {"estimated_from", forecast.method}};
  context.reporter->answer(plan.dump(2) + "\n");
}

}  // namespace whorl
