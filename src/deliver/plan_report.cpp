#include "deliver/forecast.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <nlohmann/json.hpp>

#include <cmath>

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
                    "--pyramid -o NAME.tif needs one, "
                    "and a page with --snap needs few at any size",
                    forecast.name, forecast.files));
  if (forecast.bytes > 0 || forecast.kept_bytes > 0)
    context.note(fmt::format("{} will take about {}{}", forecast.name,
                             format_bytes(whole_bytes(forecast.bytes)),
                             forecast.kept_bytes > 0 ? " more" : ""));
}

}  // namespace

std::uint64_t Forecast::room_needed() const {
  return whole_bytes(bytes + scratch_bytes - freed_bytes);
}

void announce(const Context& context, const Forecast& forecast) {
  require_free_space(forecast.folder, forecast.room_needed());
  tell_size(context, forecast);
}

void report_plan(const Context& context, const Forecast& forecast, bool as_json) {
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  const std::uint64_t memory = usage.ru_maxrss * 1024 + whole_bytes(forecast.buffer_bytes);
  const std::optional<std::uint64_t> free = free_space(forecast.folder);
  const bool fits = !free || *free >= forecast.room_needed();
  tell_size(context, forecast);
  context.note(fmt::format(
      "plan: {} {}, {} of one core, {} of memory in each process, and {} of scratch space beside the output",
      forecast.files, forecast.files == 1 ? "file" : "files", format_duration(forecast.core_seconds),
      format_bytes(memory), format_bytes(whole_bytes(forecast.scratch_bytes))));
  context.note("plan: estimated from " + forecast.method);
  const std::string verdict =
      fmt::format("it {} '{}', which has {} free", fits ? "fits in" : "does not fit in",
                  forecast.folder.string(), free ? format_bytes(*free) : "an unknown amount");
  fits ? context.note("plan: " + verdict) : context.warn(verdict);
  if (!as_json) return;
  const nlohmann::ordered_json plan = {
      {"bytes", whole_bytes(forecast.bytes)},
      {"kept_bytes", whole_bytes(forecast.kept_bytes)},
      {"files", forecast.files},
      {"core_seconds", std::round(forecast.core_seconds * 1000) / 1000},
      {"memory_bytes", memory},
      {"scratch_bytes", whole_bytes(forecast.scratch_bytes)},
      {"free_bytes", free ? nlohmann::ordered_json(*free) : nlohmann::ordered_json()},
      {"fits", fits},
      {"estimated_from", forecast.method}};
  context.reporter->answer(plan.dump(2) + "\n");
}

}  // namespace whorl
