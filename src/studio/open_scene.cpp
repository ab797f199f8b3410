#include "studio/open_scene.hpp"

#include <sys/stat.h>

#include <utility>

#include "base/error.hpp"
#include "cluster/preflight.hpp"
#include "job/canvas.hpp"
#include "patterns/common/shared_options.hpp"
#include "run/request.hpp"

namespace whorl {

OpenScene::OpenScene(Context context, Uploads& uploads, Shelf& shelf, std::optional<Path> job_file,
                     OptionValues flags)
    : context_(std::move(context)),
      uploads_(uploads),
      shelf_(shelf),
      job_file_(std::move(job_file)),
      flags_(std::move(flags)) {
  SoloTeam team;
  piped_ = share_standard_input(team, flags_, pattern_options());
  const bool is_named = job_file_ || !flags_.all().empty();
  if (is_named) from_files_ = scene_from_files();
  try {
    scene_ = shelf_.last();
    if (is_named && scene_.is_object() && scene_.value("isUnsaved", false)) {
      scene_["name"] = "Unsaved drawing";
      shelf_.add(Rack::bookmarks, scene_);
      shelf_.keep_last(from_files_);
    }
  } catch (const Error& error) {
    context_.warn(fmt::format("the last scene is not opened: {}", error.what()));
  }
  if (is_named) {
    const Json last = std::exchange(scene_, from_files_);
    // The export's settings stay, but the frame's old place says nothing of this pattern.
    if (last.contains("paper") && last["paper"].is_object()) {
      scene_["paper"] = last["paper"];
      for (const char* name : {"frameWidth", "place", "tile"}) scene_["paper"].erase(name);
    }
  }
  if (scene_.is_null())
    scene_ = {{"settings", {{pattern_option().name, families().front().name}}}, {"inputs", Json::object()}};
  held_ = uploads_of(scene_, uploads_);
}

Json OpenScene::scene_from_files() {
  const OptionValues settings = job_file_ ? with_job_file(context_, flags_, *job_file_) : flags_;
  watched_.assign(job_file_ ? 1 : 0, job_file_.value_or(""));
  for (const AnyOption& option : pattern_options()) {
    for (const std::string& name : settings.items(option)) {
      if (option.is_path()) watched_.emplace_back(name);
    }
  }
  signature_ = signature_of_files();

  Plan plan = plan_pattern(settings, context_, piped_);
  Json scene = {{"settings", control_settings(settings, plan.job)}, {"inputs", Json::object()}};
  for (auto& [option, inputs] : plan.job.inputs) {
    if (!settings.all().contains(option)) continue;
    for (JobInput& input : inputs)
      scene["inputs"][option].push_back(
          uploads_.add(input.svg ? Bytes(*input.svg) : std::move(input.contents)));
  }
  scene["camera"] = describe_camera(plan.camera);
  // The page fits this into its window.
  if (settings.has(size_option) || !settings.has(tile_px_option))
    scene["frame"] = {plan.job.shape.size.width, plan.job.shape.size.height};
  // Nobody chose those proportions, so the window may be filled.
  if (!settings.has(size_option) && plan.job.shape.size == default_image_size) scene["fillsWindow"] = true;
  return scene;
}

std::string OpenScene::signature_of_files() const {
  std::string signature;
  for (const Path& path : watched_) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) continue;
    signature += fmt::format("{} {} {} {}\n", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                             status.st_mtim.tv_nsec);
  }
  return signature;
}

void OpenScene::look_at_files() {
  const std::string signature = signature_of_files();
  if (signature == signature_) return;
  signature_ = signature;
  Json fresh;
  try {
    fresh = scene_from_files();
  } catch (const Error& error) {
    // An editor may be halfway through saving. Its last write brings another look.
    context_.warn(fmt::format("the pattern stays as it is: {}", error.what()));
    return;
  }
  Json change = Json::object();
  for (const char* part : {"settings", "inputs"}) {
    if (fresh[part] != from_files_[part]) change[part] = fresh[part];
  }
  from_files_ = fresh;
  const std::lock_guard lock(mutex_);
  scene_.update(change);
  held_ = uploads_of(scene_, uploads_);
  change_ = change;
  ++revision_;
}

Json OpenScene::news() const {
  const std::lock_guard lock(mutex_);
  return {{"revision", revision_}, {"change", change_}};
}

Json OpenScene::scene() const {
  const std::lock_guard lock(mutex_);
  return scene_;
}

void OpenScene::set_scene(const Json& scene) {
  const std::lock_guard lock(mutex_);
  held_ = uploads_of(scene, uploads_);
  scene_ = scene;
  shelf_.keep_last(scene);
}

}  // namespace whorl
