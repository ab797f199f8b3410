#include "run/render.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "base/text_sink.hpp"
#include "run/animate.hpp"
#include "run/families.hpp"
#include "run/fill_store.hpp"
#include "run/preflight.hpp"
#include "scene/pattern_settings.hpp"
#include "stitch/image_file.hpp"
#include "stitch/stitch.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

bool is_store_name(const Path& path) {
  return extension_of(path) == ".whorl";
}

Path legend_path(const Output& output) {
  return Path(output.path).replace_extension(".legend.svg");
}

/// Another run of the same job may have written it.
bool has_legend(const Output& output, const Plan& plan) {
  return file_holds(legend_path(output), bytes_of(plan.legend));
}

void write_legend(const Output& output, const Plan& plan) {
  if (!has_legend(output, plan)) {
    write_text_file(legend_path(output), IfExists::replace,
                    [&](TextSink& out) { out.print("{}", plan.legend); });
  }
  tell(output, fmt::format("the legend is '{}'", legend_path(output).string()));
}

void check_target(const Output& output, const Plan& plan) {
  if (is_store_name(output.path)) {
    can_continue(output.path, plan.job, output.if_exists);
  } else {
    if (plan.job.has_depth) {
      fail(Fault::usage,
           "--depth adds a dataset to a store; write NAME.whorl, or use --show depth for a picture");
    }
    require_writable_target(output.path, output.if_exists);
  }
  if (!plan.legend.empty() && !has_legend(output, plan))
    require_writable_target(legend_path(output), output.if_exists);
}

std::string describe(const Job& job) {
  std::string line = "job:";
  for (const auto& [name, value] : job.settings) {
    line += value == "true" ? " --" + name : fmt::format(" --{} {}", name, shell_quoted(value));
  }
  return line;
}

/// One process with one device needs no store.
void paint_image(const Crew& crew, const Plan& plan, const Output& output) {
  const std::unique_ptr<PixelSource> painter = plan.painter_on(crew.open(crew.devices.front()));
  const std::uint64_t bytes = estimate_bytes(*painter, output.compression);
  require_free_space(folder_of(output.path), bytes);
  tell(output, fmt::format("'{}' will take about {}", output.path.string(), format_bytes(bytes)));
  const Region image = whole(plan.job.shape.size);
  Progress progress("render", static_cast<double>(image.area()), "px", output.quiet);
  write_image(*painter, {image, output.compression, crew.threads}, output.path, output.if_exists, progress);
  progress.finish();
}

bool holds_job(const Path& folder, const Job& job) {
  Settings held;
  return !problem_in([&] { held = open_store(folder).manifest.job; }) && held == job.identity();
}

/// The store lies beside the image until that is written, so an interrupted job continues.
void paint_image_through_store(Team& team, const Crew& crew, const Plan& plan, const Output& output,
                               StoreOptions options) {
  Output parts = output;
  parts.path += ".part.whorl";
  parts.if_exists = IfExists::refuse;
  if (output.if_exists == IfExists::replace) {
    broadcast(team, [&] {
      if (is_store(parts.path) && !holds_job(parts.path, plan.job)) remove_store(parts.path);
      return "";
    });
  }
  const Store store = fill_store(team, crew, plan, parts, options, 2);
  if (!team.leads()) return;
  stitch_crop(store, whole(plan.job.shape.size), output);
  remove_store(store.folder);
}

}  // namespace

const Options& render_options() {
  static const Options options =
      pattern_options() + animation_options() +
      output_options("a store NAME.whorl, or an image NAME.png or NAME.tif") + crew_options() +
      Options{
          {"shard-pixels", "N", "The size of a new store's shards, and so of a unit (default: 16777216)"}};
  return options;
}

void render_job(Team& team, const Settings& settings) {
  require_same_version(team);
  if (settings.contains("frames")) return animate(team, settings);
  Output output;
  StoreOptions options;
  Plan plan;
  agree(team, [&] {
    output = read_output(settings, "poster.png");
    if (!is_store_name(output.path) && !is_image_name(output.path)) {
      fail(Fault::usage, "cannot tell the format of '{}'; end the name in .whorl, .png or .tif",
           output.path.string());
    }
    refuse_settings(settings, {"move", "turn"}, "without --frames");
    options.compression = output.compression;
    options.shard_pixels = integer_setting(settings, "shard-pixels", 1, max_image_side * max_image_side)
                               .value_or(options.shard_pixels);
    plan = plan_pattern(settings);
    if (team.leads()) check_target(output, plan);
  });
  Settings shared = plan.job.identity();
  shared["output"] = output.path.filename().string();
  shared["overwrite"] = output.if_exists == IfExists::replace ? "true" : "false";
  require_same_settings(team, shared);
  require_shared_folder(team, folder_of(output.path));

  const Crew crew = muster(team, settings, output);
  if (team.leads()) tell(output, describe(plan.job));
  if (is_store_name(output.path)) {
    fill_store(team, crew, plan, output, options, 1);
  } else if (crew.is_alone(team)) {
    paint_image(crew, plan, output);
  } else {
    paint_image_through_store(team, crew, plan, output, options);
  }
  if (team.leads() && !plan.legend.empty()) write_legend(output, plan);
}

}  // namespace whorl
