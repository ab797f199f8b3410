#include "base/integer.hpp"
#include "base/text.hpp"
#include "cluster/coordinator.hpp"
#include "deliver/work_folder.hpp"
#include "run/draw.hpp"
#include "store/verify.hpp"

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
                 if (has_whole_scene(device.context(), film, folder, scene)) return true;
                 draw_scene(frames, device, scene * Film::frames_per_scene, film.frames_in(scene),
                            film.scene_path(folder, scene));
                 return false;
               });
  if (!team.leads()) return;
  // Opening the folder makes NFS forget the names that were missing.
  is_present(folder / "film");
  join_scenes(context, film, folder);
  work.reset();
  remove_at_once(folder);
}

/// A file that was cut short may still have its record.
bool is_whole_image(const Context& context, const Path& path) {
  return !problem_in([&] { decode_picture(context, read_file(path, max_picture_file_bytes), path); });
}

/// While it lives, no other job can write under these names.
class SeriesLock {
 public:
  SeriesLock(Team& team, const NumberedFiles& names) {
    work_together(team, [&](Ranks& ranks) { work_.emplace(ranks, names.series(), "frames"); });
    if (team.leads()) folder_ = work_.value().path();
  }
  SeriesLock(const SeriesLock&) = delete;
  SeriesLock& operator=(const SeriesLock&) = delete;
  ~SeriesLock() {
    work_.reset();
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

 private:
  std::optional<WorkFolder> work_;
  Path folder_;
};

}  // namespace

void draw_scene(const Frames& frames, const Device& device, std::int64_t first, std::int64_t count,
                const Path& path) {
  SceneWriter writer(frames.film.value(), path);
  for (std::int64_t frame = first; frame < first + count; ++frame) {
    const Plan plan = frames.planner.plan(device.context(), frame);
    writer.add(device.context(), *plan.pattern->painter(device), frames.route_of(frame, plan.job).first());
  }
  writer.finish(device.context());
}

void draw_frames(const Context& context, Team& team, const RankDevices& devices, const Frames& frames) {
  if (frames.film) return draw_film(context, team, devices, frames, *frames.film);
  const NumberedFiles& names = frames.names;
  const SeriesLock lock(team, names);
  share_frames(context, team, devices, names.count, 1, [=](const Device& device, std::int64_t frame) {
    const Plan plan = frames.planner.plan(device.context(), frame);
    const Path path = frames.names.path_of(frame);
    if (std::filesystem::exists(path)) {
      if (!frames.has_made(frame, plan.job)) {
        require_free_name(path, frames.if_exists);
      } else if (is_whole_image(device.context(), path)) {
        return true;
      }
    }
    PlannedOriginal original(plan, device);
    Route route = frames.route_of(frame, plan.job);
    route.may_be_continued = false;
    deliver(device.context(), one_rank(), original, route, "render", frame == 0 ? frames.names.count : 0);
    return false;
  });
  if (team.leads()) remove_surplus_files(context, names);
}

}  // namespace whorl
