#include "run/draw.hpp"

#include <sys/resource.h>

#include "base/profile.hpp"
#include "base/scratch_folder.hpp"
#include "deliver/vector/vector_writers.hpp"

namespace whorl {
namespace {

/// With that of the programs which it has waited for.
double cpu_seconds_so_far() {
  rusage children{};
  ::getrusage(RUSAGE_CHILDREN, &children);
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
  };
  return own_profile().process.cpu + seconds(children.ru_utime) + seconds(children.ru_stime);
}

/// A vector file has no pieces to sample, and is quick to make.
Forecast forecast_vector(const Context& context, const Plan& plan, Delivery delivery) {
  Forecast forecast{fmt::format("'{}'", delivery.output.path.string()), folder_of(delivery.output.path)};
  const double started = cpu_seconds_so_far();
  const VectorArt art = plan.pattern->vector_art(context);
  context.note(fmt::format("{} will have {} placements", forecast.name, art.placings.size()));
  const Draft trial(std::filesystem::temp_directory_path() / "trial");
  delivery.output.path = trial.path();
  deliver_vector(context, art, delivery);
  forecast.bytes = static_cast<double>(std::filesystem::file_size(trial.path()));
  forecast.core_seconds = cpu_seconds_so_far() - started;
  forecast.method = "the whole file, made here";
  return forecast;
}

Forecast forecast_pixels(const Context& context, const Plan& plan, const Delivery& delivery,
                         const std::optional<Device>& device) {
  const Job& job = plan.job;
  if (job.panes && can_share_panes(delivery, *job.panes))
    return forecast_shared(context, device ? shared_levels(plan, *device) : SharedLevels{*job.panes, nullptr},
                           delivery);
  if (!device) {
    const Sampled depths{{job.shape.size, depth_bytes, job.shape.chunk}};
    return forecast_files(context, {job.shape}, job.has_depth ? std::optional(depths) : std::nullopt,
                          delivery, Care::thorough);
  }
  const auto depths = job.has_depth ? plan.pattern->depth_painter(*device) : nullptr;
  return forecast_of(context, {*plan.pattern->painter(*device), depths.get()}, delivery, Care::thorough);
}

Forecast forecast_frames(const Context& context, const Plan& first, const Frames& frames,
                         const std::optional<Device>& device) {
  const std::int64_t count = frames.planner.count();
  Forecast forecast = forecast_pixels(context, first, frames.delivery_of(0, first.job), device);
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
  const bool as_json = request.dry_run.value().as_json;
  if (const auto* file = std::get_if<VectorFile>(&request.target))
    return report_plan(context, forecast_vector(context, plan, file->delivery), as_json);
  std::optional<Device> device;
  limit_driver_threads(context.threads);
  if (SoloTeam alone; !list_devices().empty())
    device = assign_devices(context, alone, request.devices).open_first(context);
  const auto forecast_of_store = [&](const Output& output) {
    return forecast_store(
        device ? painters_of(plan, *device) : std::vector<std::shared_ptr<const PixelSource>>(), plan.job,
        output, request.store, Care::thorough);
  };
  if (const auto* store = std::get_if<StoreOutput>(&request.target))
    return report_plan(context, forecast_of_store(store->output), as_json);

  if (const auto* frames = std::get_if<Frames>(&request.target))
    return report_plan(context, forecast_frames(context, plan, *frames, device), as_json);

  const Delivery& delivery = std::get<PixelFiles>(request.target).delivery;
  Forecast forecast = forecast_pixels(context, plan, delivery, device);
  const bool is_shared = plan.job.panes && can_share_panes(delivery, *plan.job.panes);
  if (ranks > 1 && !is_shared && !delivery.is_piped() && delivery.format != Format::zarr) {
    const Forecast parts = forecast_of_store({Path(delivery.output.path) += ".part.whorl"});
    forecast.scratch_bytes += parts.bytes;
    forecast.core_seconds += parts.core_seconds;
  }
  report_plan(context, forecast, as_json);
  if (!is_shared && !delivery.is_piped() && device)
    require_free_space(forecast.folder, forecast.room_needed());
}

}  // namespace whorl
