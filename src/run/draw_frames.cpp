#include "base/integer.hpp"
#include "base/text.hpp"
#include "cluster/coordinator.hpp"
#include "deliver/work_folder.hpp"
#include "run/draw.hpp"

namespace whorl {
namespace {

/// Does a unit on a device, and says whether an earlier run had done it. It owns all that it uses.
using FrameWork = std::function<bool(const Device&, std::int64_t unit)>;

/// A unit has up to `frames_per_unit` frames.
void share_frames(const Context& context, Team& team, const RankDevices& devices, std::int64_t frames,
                  std::int64_t frames_per_unit, const FrameWork& work) {
  std::vector<Worker> workers;
  for (const DeviceInfo& info : devices.all) {
    workers.emplace_back(
        [=, device = std::optional<Device>()](const Context& own, std::int64_t unit) mutable {
          if (!device) device = devices.open(without_notes(own), info);
          return UnitResult{work(*device, unit) ? 1 : 0};
        });
  }
  Progress progress(context, "render", static_cast<double>(frames), "frames");
  std::int64_t kept = 0;
  const auto on_done = [&](std::int64_t unit, std::int64_t kept_units) {
    const bool was_kept = kept_units > 0;
    const std::int64_t count = std::min(frames_per_unit, frames - unit * frames_per_unit);
    kept += was_kept ? count : 0;
    was_kept ? progress.skip(static_cast<double>(count)) : progress.advance(static_cast<double>(count));
  };
  run_units(context, team,
            {ceil_div(frames, frames_per_unit),
             devices.choice.patience * static_cast<double>(frames_per_unit), on_done},
            std::move(workers));
  if (!team.leads()) return;
  progress.finish();
  if (kept > 0) context.note(fmt::format("{} of {} frames were kept from an earlier run", kept, frames));
}

void draw_film(const Context& context, Team& team, const RankDevices& devices, const Frames& frames,
               const Film& film) {
  std::optional<WorkFolder> work;
  work_together(team, [&](Ranks& ranks) { work.emplace(ranks, film.output.path, frames.identity); });
  const Path folder = work.value().path();
  share_frames(context, team, devices, film.frames, Film::frames_per_scene,
               [=](const Device& device, std::int64_t scene) {
                 if (is_present(film.scene_path(folder, scene))) return true;
                 SceneWriter writer(film, film.scene_path(folder, scene));
                 const std::int64_t first = scene * Film::frames_per_scene;
                 for (std::int64_t frame = first;
                      frame < std::min(first + Film::frames_per_scene, film.frames); ++frame) {
                   const Plan plan = frames.planner.plan(device.context(), frame);
                   writer.add(device.context(), *plan.pattern->painter(device),
                              frames.delivery_of(frame, plan.job));
                 }
                 writer.finish(device.context());
                 return false;
               });
  if (!team.leads()) return;
  // Opening the folder makes NFS forget the names that were missing.
  is_present(folder / "film");
  join_scenes(context, film, folder);
  work.reset();
  remove_at_once(folder);
}

}  // namespace

void draw_frames(const Context& context, Team& team, const RankDevices& devices, const Frames& frames) {
  if (frames.film) return draw_film(context, team, devices, frames, *frames.film);
  const NumberedFiles& names = frames.names;
  share_frames(context, team, devices, names.count, 1, [=](const Device& device, std::int64_t frame) {
    const Plan plan = frames.planner.plan(device.context(), frame);
    if (std::filesystem::exists(frames.names.path_of(frame))) {
      if (frames.has_made(frame, plan.job)) return true;
      require_free_name(frames.names.path_of(frame), frames.if_exists);
    }
    draw_image(plan, frames.delivery_of(frame, plan.job), device, frame == 0 ? frames.names.count : 0);
    return false;
  });
  if (team.leads()) remove_surplus_files(names);
}

}  // namespace whorl
