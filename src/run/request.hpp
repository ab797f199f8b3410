#pragma once

#include <variant>

#include "deliver/film.hpp"
#include "deliver/route.hpp"
#include "device/rank_devices.hpp"
#include "job/job_file.hpp"
#include "patterns/families.hpp"
#include "patterns/frame_planner.hpp"
#include "store/store.hpp"

// The options of `whorl render` as typed values. Reading a request writes nothing.

namespace whorl {

inline const Option save_job_option{
    "save-job", path_value("JOB.toml"), "Write a job file too, or only that without -o", {.role = Role::run}};

/// All options of `whorl render`, which are also the keys of a job file.
const Options& render_options();

/// Flags over the job file that they come with.
OptionValues with_job_file(const Context& context, const OptionValues& flags, const Path& job_file);

// What -o can name.
struct NoImage {};
struct Still {
  std::optional<Output> store;
  Route route;
};
struct Frames {
  FramePlanner planner;
  NumberedFiles names;
  IfExists if_exists;
  /// For the frame with that number and that job.
  std::function<Route(std::int64_t frame, const Job& job)> route_of;
  /// If there is one, the frames go into it and have no names.
  std::optional<Film> film{};
  /// All that decides the film.
  std::string identity{};

  /// Whether an earlier run has begun that frame's file just as this one would.
  [[nodiscard]] bool has_made(std::int64_t frame, const Job& job) const;
};

/// A file beside the image, such as a job file, a legend or a tile set.
struct SideFile {
  Path path;
  IfExists if_exists;
  std::function<void(const Context&, TextSink&)> write;
  /// If it is given, a file that holds just this is left alone. Another run of the job may have written it.
  std::optional<std::string> contents{};
};

struct RenderRequest {
  /// Of an animation, that of its first frame.
  Plan plan;
  std::variant<NoImage, Still, Frames> target;
  std::vector<SideFile> side_files;
  /// No output may replace these.
  std::vector<Path> inputs;
  DeviceChoice devices;
  StoreOptions store;
  std::optional<DryRun> dry_run;
};

/// Refuses options that are wrong, or that do not go together.
RenderRequest read_request(const Context& context, const OptionValues& values, const GivenInputs& given,
                           const SvgSizes& svg_sizes = {});

/// Refuses a request whose files could not all be published.
void check_targets(const RenderRequest& request);

/// A job file that draws the same image and makes the same files of it, after the inputs that came through a
/// pipe and so must be saved beside it. Its paths lead from its own folder.
std::vector<SideFile> saved_job_files(const Path& path, IfExists if_exists, const Job& job,
                                      const OptionValues& values);

/// Publishes none until all are written.
void write_side_files(const Context& context, const std::vector<SideFile>& files);

/// Whether the pictures whose sharpness the plan tells are all SVGs or PDFs.
bool has_only_drawings(const Plan& plan);

/// What a user should know before the work: the size in pixels and on paper, and how sharp the print is.
std::vector<std::string> notes_on(const Plan& plan);
/// The plan's own, and one if its picture is too coarse for the print.
std::vector<std::string> warnings_on(const Plan& plan);

}  // namespace whorl
