#include "studio/exporter.hpp"

#include "base/context.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "deliver/deliver.hpp"
#include "job/canvas.hpp"
#include "run/render.hpp"
#include "run/request.hpp"

namespace whorl {
namespace {

constexpr std::int64_t max_export_pixels = std::int64_t{1} << 34;

struct Export {
  OptionValues values;
  RenderRequest request;

  [[nodiscard]] const Delivery& delivery() const {
    const auto* pixels = std::get_if<PixelFiles>(&request.target);
    return pixels != nullptr ? pixels->delivery : std::get<VectorFile>(request.target).delivery;
  }
};

Export read_export(const Context& context, const Json& request, const Uploads& uploads, const Path& folder,
                   const Path& profile_folder) {
  const Options options = {size_option,   dpi_option,    bleed_option, bits_option,          sheet_option,
                           panels_option, vector_option, pdf_x_option, preserve_black_option};
  const Option format{"format", name_value({"png", "tif", "jpg", "pdf", "svg"}), ""};
  Scene scene = read_scene(request, uploads);
  for (const auto& [name, value] : request.at("options").get<Settings>())
    scene.settings[find_option(options, name).name] = value;
  const PixelSize view = read_view_size(request);
  const Canvas canvas = canvas_of(scene.settings);
  const PixelSize size = canvas.trim.value_or(view);
  Camera camera = read_camera(request);
  const double frame_width = request.value("frameWidth", 0.0);
  camera.scale *= frame_width >= 1
                      ? static_cast<double>(size.width) / frame_width
                      : std::max(static_cast<double>(size.width) / static_cast<double>(view.width),
                                 static_cast<double>(size.height) / static_cast<double>(view.height));
  if (request.contains("profile")) {
    scene.settings[icc_option.name] = profile_folder / "profile.icc";
    write_file_durably(profile_folder / "profile.icc", *uploads.find(request.at("profile")));
  }
  scene.aim(camera, size);

  scene.settings[output_option.name] = folder / ("pattern." + format.parse(request.at("format")));
  Export read{scene.settings, read_request(context, {scene.settings}, scene.given)};
  // The page offers no legend.
  read.request.side_files.clear();
  return read;
}

}  // namespace

Json Exporter::describe(const Json& request) const {
  const ScratchFolder scratch;
  const Export read = read_export(context_, request, uploads_, "", scratch.path());
  const Plan& plan = read.request.plan;
  std::vector<std::string> warnings = warnings_on(plan);
  warnings.insert(warnings.end(), read.delivery().warnings.begin(), read.delivery().warnings.end());
  if (plan.pattern->leaves_gaps())
    warnings.emplace_back(
        "part of the paper lies outside the pattern, and stays blank; move it, or raise the iterations");
  const PixelSize size = plan.job.canvas.without_bleed(plan.job.shape.size);
  return {{"width", size.width},
          {"height", size.height},
          {"notes", notes_on(plan)},
          {"paperWidth", plan.job.canvas.length_of(static_cast<double>(size.width))},
          {"warnings", warnings}};
}

bool Exporter::is_running() const {
  return work_.valid() && work_.wait_for(std::chrono::seconds(0)) != std::future_status::ready;
}

void Exporter::start(const Json& request) {
  const std::lock_guard lock(mutex_);
  if (is_running()) fail(Fault::usage, "another export is under way; wait for it, or cancel it");
  work_ = {};
  const Path& folder = folder_.emplace().path();
  Export read = read_export(context_, request, uploads_, folder, folder);
  read.request.devices = devices_;
  if (!read.delivery().is_vector && read.request.plan.job.shape.size.area() > max_export_pixels) {
    fail(Fault::usage, "the studio exports up to {}px; save the job, and run that",
         format_amount(static_cast<double>(max_export_pixels)));
  }
  files_.assign(read.delivery().panels.empty() ? 1 : 0, read.delivery().output.path);
  for (std::size_t panel = 0; panel < read.delivery().panels.size(); ++panel)
    files_.push_back(read.delivery().panel_path(panel));
  share_ = 0;
  is_cancelled_ = false;
  Context context = context_.with_reporter(share_reporter([this](double share) { share_ = share; }))
                        .also_stopped_by([this] { return is_cancelled_.load(); });
  // The studio goes on after an export.
  context.may_abandon_threads = false;
  work_ = std::async(std::launch::async, [context, read = std::move(read)] {
    SoloTeam team;
    carry_out(context, team, read.request);
  });
}

Json Exporter::progress() {
  const std::lock_guard lock(mutex_);
  const bool is_done = work_.valid() && !is_running();
  if (is_done) work_.get();
  return {{"share", share_.load()},
          {"isDone", is_done},
          {"files", files_.size()},
          {"isRunning", work_.valid() && !is_done}};
}

void Exporter::cancel() {
  const std::lock_guard lock(mutex_);
  is_cancelled_ = true;
  if (work_.valid()) work_.wait();
  work_ = {};
  folder_.reset();
}

Path Exporter::file(std::size_t index) {
  const std::lock_guard lock(mutex_);
  if (!work_.valid() || is_running() || index >= files_.size()) fail(Fault::usage, "no export is finished");
  return files_[index];
}

Json Exporter::save_as_job(const Json& request) const {
  Path folder;
  for (int number = 1; folder.empty() || std::filesystem::exists(folder); ++number)
    folder = std::filesystem::absolute(fmt::format("whorl-job-{}", number));
  const ScratchFolder scratch;
  Export read = read_export(context_, request, uploads_, folder, scratch.path());
  make_folder(folder, folder);
  if (read.values.has(icc_option)) {
    read.values.set(icc_option.name, (folder / "profile.icc").string());
    write_file_durably(folder / "profile.icc", read.delivery().colours.to);
  }
  write_side_files(
      context_, saved_job_files(folder / "job.toml", IfExists::refuse, read.request.plan.job, read.values));
  const std::string command = "mpirun -n 2 whorl render " + shell_quoted((folder / "job.toml").string());
  write_file_durably(folder / "render.sh", bytes_of("#!/bin/sh\n" + command + "\n"));
  return {{"folder", folder.string()}, {"command", command}};
}

}  // namespace whorl
