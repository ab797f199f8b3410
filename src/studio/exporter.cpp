#include "studio/exporter.hpp"

#include <chrono>

#include "base/context.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "codec/zip.hpp"
#include "deliver/route.hpp"
#include "job/canvas.hpp"
#include "patterns/common/shared_options.hpp"
#include "patterns/common/sweep.hpp"
#include "run/render.hpp"
#include "run/request.hpp"

namespace whorl {
namespace {

constexpr std::int64_t max_export_pixels = std::int64_t{1} << 34;
/// An encoder holds dozens of frames.
constexpr std::int64_t max_film_pixels = std::int64_t{4096} * 4096;

/// An SVG with a filter or a mask becomes pixels, which take 5 GB at the command line's limit. To describe an
/// export it needs only a few.
constexpr int longest_exported_svg_side = 8192;
constexpr int longest_described_svg_side = 1024;

struct Export {
  OptionValues values;
  RenderRequest request;

  [[nodiscard]] bool is_film() const { return std::holds_alternative<Frames>(request.target); }

  [[nodiscard]] Delivery delivery() const {
    return (is_film() ? std::get<Frames>(request.target).route_of(0, request.plan.job)
                      : std::get<Still>(request.target).route)
        .first();
  }
};

Export read_export(const Context& context, const Json& request, const Uploads& uploads, const Path& folder,
                   const Path& profile_folder, int svg_side = longest_described_svg_side) {
  Scene scene = read_scene(request, uploads);
  const Options options =
      Options{size_option,   dpi_option,     bleed_option,  bits_option,  sheet_option,
              panels_option, overlap_option, vector_option, pdf_x_option, preserve_black_option,
              title_option,  caption_option, frames_option, fps_option,   proof_option} +
      family_of(scene.settings).motion;
  const Option format{"format", name_value({"png", "tif", "jpg", "pdf", "svg", "html", "mp4", "webm"}), ""};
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
  if (const double zoom = request.value("zoom", 1.0); zoom != 1) {
    const auto tile_px = parse_number(OptionValues(scene.settings).given(tile_px_option).value_or(""));
    if (!tile_px || !(zoom > 0))
      fail(Fault::usage, "a film's zoom is a factor above 0, and needs a pattern of tiles");
    scene.settings[zoom_option.name] = fmt::format("{}..{}", *tile_px, *tile_px * zoom);
    scene.settings.erase(tile_px_option.name);
  }
  if (!names_film("a." + format.parse(request.at("format"))))
    OptionValues(scene.settings).refuse({frames_option}, "in the studio, but for a film");

  scene.settings[output_option.name] = folder / ("pattern." + format.parse(request.at("format")));
  Export read{scene.settings,
              read_request(context, {scene.settings}, scene.given, {.longest_side = svg_side})};
  // The page offers no legend.
  read.request.side_files.clear();
  return read;
}

/// What neighbours share, in shares of the image inside its bleed.
Json seams_between(const std::vector<Span>& spans, std::int64_t bleed, std::int64_t trimmed_side) {
  const auto share = [&](std::int64_t at) {
    return static_cast<double>(at - bleed) / static_cast<double>(trimmed_side);
  };
  Json seams = Json::array();
  for (std::size_t next = 1; next < spans.size(); ++next)
    seams.push_back({share(spans[next].start), share(spans[next - 1].start + spans[next - 1].length)});
  return seams;
}

void require_within_limits(const Export& read) {
  const std::int64_t most = read.is_film() ? max_film_pixels : max_export_pixels;
  if (!read.delivery().format.is_vector && read.request.plan.job.shape.size.area() > most) {
    fail(Fault::usage, "the studio exports {}up to {}px; choose a smaller size, or save the job and run that",
         read.is_film() ? "films of " : "", format_amount(static_cast<double>(most)));
  }
}

}  // namespace

Json Exporter::describe(const Json& request) const {
  const ScratchFolder scratch;
  Export read = read_export(context_, request, uploads_, "", scratch.path());
  Plan& plan = read.request.plan;
  if (has_only_drawings(plan))
    plan.enlargement *= 1.0 * longest_described_svg_side / longest_exported_svg_side;
  std::vector<std::string> warnings = warnings_on(plan);
  const Delivery delivery = read.delivery();
  warnings.insert(warnings.end(), delivery.warnings.begin(), delivery.warnings.end());
  if (plan.pattern->leaves_gaps() && std::ranges::count(warnings, blank_paper_warning) == 0)
    warnings.emplace_back(blank_paper_warning);
  const PixelSize size = plan.job.canvas.without_bleed(plan.job.shape.size);
  const SheetCuts cuts =
      delivery.sheets.value_or(SheetCuts{.paper = {}, .columns = delivery.panels, .rows = {}});
  const Region trim = plan.job.canvas.trim_in(plan.job.shape.size);
  return {{"seams",
           {{"across", seams_between(cuts.columns, trim.x - delivery.crop.x, size.width)},
            {"down", seams_between(cuts.rows, trim.y - delivery.crop.y, size.height)}}},
          {"width", size.width},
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
  const Path files = folder / "files";
  make_folder(files, files);
  Export read = read_export(context_, request, uploads_, files, folder, longest_exported_svg_side);
  read.request.devices = devices_;
  require_within_limits(read);
  const bool is_packed =
      !read.delivery().panels.empty() || extension_of(read.delivery().output.path) == ".html";
  file_ = is_packed ? folder / "pattern.zip" : Path(read.values.get(output_option));
  share_ = 0;
  is_cancelled_ = false;
  Context context = context_.with_reporter(share_reporter([this](double share) { share_ = share; }))
                        .also_stopped_by([this] { return is_cancelled_.load(); });
  // The studio goes on after an export.
  context.may_abandon_threads = false;
  work_ = std::async(std::launch::async, [=, file = file_, read = std::move(read)] {
    SoloTeam team;
    carry_out(context, team, read.request);
    if (!is_packed) return;
    write_zip(context, files, file);
    std::filesystem::remove_all(files);
  });
}

Json Exporter::progress() {
  const std::lock_guard lock(mutex_);
  const bool is_done = work_.valid() && !is_running();
  if (is_done) work_.get();
  return {
      {"share", share_.load()}, {"isDone", is_done}, {"files", 1}, {"isRunning", work_.valid() && !is_done}};
}

void Exporter::cancel() {
  const std::lock_guard lock(mutex_);
  is_cancelled_ = true;
  if (work_.valid()) work_.wait();
  work_ = {};
  folder_.reset();
}

Path Exporter::file() {
  const std::lock_guard lock(mutex_);
  if (!work_.valid() || is_running()) fail(Fault::usage, "no export is finished");
  return file_;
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
