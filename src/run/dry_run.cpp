#include "run/draw.hpp"

#include "base/scratch_folder.hpp"

namespace whorl {
namespace {

Forecast forecast_frames(const Context& context, Original& first, const Job& job, const Frames& frames,
                         const std::optional<Device>& device) {
  const std::int64_t count = frames.planner.count();
  Forecast forecast = forecast_of(context, first, frames.route_of(0, job), Care::thorough).front();
  auto share = static_cast<double>(count);
  if (frames.film && device) {
    const std::int64_t tried = std::min<std::int64_t>(count, Film::frames_per_scene / 2);
    const ScratchFolder folder;
    const double started = cpu_seconds_so_far();
    draw_scene(frames, *device, 0, tried, folder.path() / "trial");
    forecast.core_seconds = cpu_seconds_so_far() - started;
    forecast.bytes = static_cast<double>(folder_bytes(folder.path()));
    forecast.method = fmt::format("its first {} frames, encoded here", tried);
    share /= static_cast<double>(tried);
  }
  const Path name = frames.film ? frames.film->output.path : frames.names.series();
  forecast.name = fmt::format("'{}'", name.string());
  // The folder of numbered images is made when they are.
  for (forecast.folder = folder_of(name); !std::filesystem::exists(forecast.folder);)
    forecast.folder = folder_of(forecast.folder);
  forecast.bytes *= share;
  forecast.core_seconds *= share;
  forecast.files = frames.film ? 1 : count;
  forecast.useful_ranks = frames.film ? frames.film->scenes() : count;
  forecast.scratch_files = frames.film ? frames.film->scenes() : 0;
  // The scenes stay until they are joined.
  if (frames.film) forecast.scratch_bytes = forecast.bytes;
  return forecast;
}

}  // namespace

Forecast forecast_store(const std::vector<std::shared_ptr<const PixelSource>>& painters, const Job& job,
                        const Output& output, const StoreOptions& options, Care care) {
  const bool continues = output.if_exists == IfExists::refuse && holds_job(output.path, job);
  const Manifest manifest = continues ? open_store(output.path).manifest : manifest_for(job, options);
  const std::int64_t shards = manifest.shards().count();
  Forecast forecast{fmt::format("'{}'", output.path.string()), folder_of(output.path)};
  std::size_t dataset = 0;
  for (const Content content : manifest.contents())
    add_chunks(forecast,
               {manifest.shape_of(content), painters.empty() ? nullptr : painters.at(dataset++).get()},
               manifest.compression, care);
  forecast.useful_ranks = shards;
  // The manifest, the job file and the index come with the inputs.
  forecast.files = shards + 3 + (job.panes ? 1 : 0) + (job.groundwork ? 1 : 0);
  for (const auto& entry : job.inputs) {
    forecast.files += std::ssize(entry.second);
    for (const JobInput& input : entry.second)
      forecast.bytes += continues ? 0 : static_cast<double>(input.contents.size());
  }
  const double there = is_store(output.path) ? static_cast<double>(folder_bytes(output.path)) : 0;
  (continues ? forecast.kept_bytes : forecast.freed_bytes) =
      output.if_exists == IfExists::replace || continues ? there : 0;
  if (!continues) return forecast;
  const double missing =
      1 - static_cast<double>(Store{output.path, manifest}.shards_present()) / static_cast<double>(shards);
  forecast.bytes *= missing;
  forecast.core_seconds *= missing;
  return forecast;
}

void plan_dry_run(const Context& context, const RenderRequest& request, int ranks) {
  const Plan& plan = request.plan;
  DryRun dry_run = request.dry_run.value();
  if (dry_run.ranks == 0) dry_run.ranks = ranks;
  std::optional<Device> device;
  std::int64_t workers = dry_run.ranks;
  limit_driver_threads(context.threads);
  if (SoloTeam alone; !list_devices().empty()) {
    const RankDevices devices = assign_devices(context, alone, request.devices);
    device = devices.open_first(context);
    workers *= std::ssize(devices.all);
  }
  PlannedOriginal original(context, plan,
                           [&] { return device ? std::vector{*device} : std::vector<Device>(); });
  if (const auto* frames = std::get_if<Frames>(&request.target))
    return report_plan(context, {forecast_frames(context, original, plan.job, *frames, device)}, dry_run);

  const auto& still = std::get<Still>(request.target);
  std::vector forecasts = forecast_of(context, original, still.route, Care::thorough);
  if (const auto store = store_on_the_way(still, plan.job, workers)) {
    Forecast& forecast = *forecasts.insert(
        forecasts.begin(), forecast_store(device ? painters_of(plan, *device)
                                                 : std::vector<std::shared_ptr<const PixelSource>>(),
                                          plan.job, *store, request.store, Care::thorough));
    if (!still.store) forecast.scratch_bytes = std::exchange(forecast.bytes, 0);
    if (!still.store) forecast.scratch_files = std::exchange(forecast.files, 0);
  }
  report_plan(context, forecasts, dry_run);
  if (device && !still.store && !plan.job.panes && !still.route.first().is_piped()) require_room(forecasts);
}

}  // namespace whorl
