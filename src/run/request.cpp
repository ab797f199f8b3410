#include "run/request.hpp"

#include "base/decimal.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "base/users_files.hpp"
#include "deliver/read_record.hpp"
#include "patterns/common/shared_options.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

const Option shard_pixels_option{"shard-pixels",
                                 integer_value("N", 1, max_image_side* max_image_side),
                                 "The size of a new store's shards, and so of a unit",
                                 {.usual = std::to_string(StoreOptions().shard_pixels), .role = Role::run}};

/// The number goes before the extension, unless the name has a place for it.
NumberedFiles names_of_frames(const Path& path, std::int64_t count) {
  return {numbered_name(path).value_or(
              NumberedName{Path(path).replace_extension() += "-", path.extension(), count > 10000 ? 5 : 4}),
          0, count};
}

void read_film_frames(const Context& context, const OptionValues& values, const Output& output,
                      FramePlanner planner, RenderRequest& request) {
  const Footage* footage = planner.footage();
  const Film film = read_film(values, output, planner.count(), footage != nullptr ? footage->rate() : "");
  const auto route_of = [=](std::int64_t /*frame*/, const Job& job) {
    return read_route(values, {{film.still_name()}}, job);
  };
  planner.drop_unseen_detail(context);
  request.plan = planner.plan(context, 0);
  if (!values.has(crop_option) && !values.has(scale_option))
    require_frame_size(film, request.plan.job.shape.size);
  const Delivery first = route_of(0, request.plan.job).first();
  const auto [width, height] = first.shape.size;
  if (!request.plan.job.profile.empty())
    fail(Fault::usage, "a film has the colours of sRGB; leave out --color-space");
  require_frame_size(film, first.shape.size);
  if (film.codec != FilmCodec::prores && (width % 2 != 0 || height % 2 != 0))
    request.plan.notes.push_back(
        fmt::format("note: players need even sides, so the film is cut to {}x{}", width & ~1, height & ~1));
  const std::string identity = first.record + values.among(motion_options()).as_flags(motion_options()) +
                               (footage != nullptr ? footage->stamp() : "");
  request.target = Frames{planner, {}, output.if_exists, route_of, film, identity};
}

void read_frames(const Context& context, const OptionValues& values, const GivenInputs& given,
                 const SvgSizes& svg_sizes, RenderRequest& request) {
  values.refuse({panels_option}, "with --frames");
  if (values.items(output_option).size() > 1) fail(Fault::usage, "frames go to one output; give -o once");
  const Output output = read_output(values, "frame.png");
  // A film keeps the timing of a moving picture, unless it is given a rate of its own.
  const FramePlanner planner(
      values, context, given, svg_sizes,
      names_film(output.path) && !values.has(fps_option) ? Pace::timed : Pace::frame_by_frame);
  if (names_film(output.path)) return read_film_frames(context, values, output, planner, request);
  values.refuse({fps_option, codec_option}, "with numbered images; end the name in .mp4, .webm or .mov");
  if (!std::set<std::string>{".png", ".tif", ".tiff", ".jpg", ".jpeg"}.contains(extension_of(output.path)))
    fail(Fault::usage,
         "frames are images, which '{}' is not; end the name in .png, .tif or .jpg, or for a film in .mp4, "
         ".webm or .mov",
         output.path.string());
  const NumberedFiles names = names_of_frames(output.path, planner.count());
  const auto route_of = [=](std::int64_t frame, const Job& job) {
    // A stalled frame may be drawn twice.
    return read_route({{names.path_of(frame), IfExists::replace, output.compression}},
                      {values, {}, job.shape, job.identity(), job.profile, [=](const std::string& record) {
                         return names.record_for(frame, record);
                       }});
  };
  request.plan = planner.plan(context, 0);
  route_of(0, request.plan.job);
  request.target = Frames{planner, names, output.if_exists, route_of};
}

void read_still(const Context& context, const OptionValues& values, const GivenInputs& given,
                const SvgSizes& svg_sizes, RenderRequest& request) {
  const std::vector all = read_outputs(values, "poster.png");
  Still still;
  std::vector<Output> files;
  for (const Output& output : all) {
    const bool is_store = extension_of(output.path) == ".whorl";
    if (names_film(output.path))
      fail(Fault::usage, "a film needs its length; add --frames N, or --frames all for a moving picture");
    if (!is_store && !names_a_format(output.path))
      fail(Fault::usage,
           "cannot tell the format of '{}'; end the name in .whorl, {}, or in .svg for placed tiles",
           output.path.string(), format_extensions);
    if (is_store && still.store) fail(Fault::usage, "-o names two stores; write one, and copy it");
    is_store ? void(still.store = output) : files.push_back(output);
  }
  values.refuse(motion_options(), "without --frames");
  Plan& plan = request.plan = plan_pattern(values, context, given, svg_sizes);
  if (!plan.legend.empty() && all.front().path != "-")
    request.side_files.push_back({Path(all.front().path).replace_extension(".legend.svg"),
                                  all.front().if_exists, nullptr, plan.legend});
  if (plan.is_endless) {
    if (all.size() > 1 || extension_of(all.front().path) != ".html" || !plan.job.panes)
      fail(Fault::usage,
           "the whole pattern is too large for any image, and only a page of pieces that repeat can show it; "
           "{}give --size for a window",
           plan.job.panes ? "write NAME.html, or " : "");
    values.refuse({crop_option, scale_option}, "without --size");
  }
  if (files.empty()) {
    values.without_optional().refuse(delivery_options(), "with a store, but later with whorl-stitch");
    values.without_optional().refuse(vector_options(), "with a store, which holds pixels");
  }
  still.route = files.empty() ? Route() : read_route(values, files, plan.job);
  bool keeps_depths = still.store.has_value();
  for (const auto& writer : still.route.writers) {
    keeps_depths |= writer->delivery.format.has_depths;
    if (writer->delivery.format.is_vector && !plan.pattern->has_vector_form())
      fail(Fault::usage,
           "this job has no vector form, as tiles of an RGB picture and motifs have; write pixels");
  }
  if (plan.job.has_depth && !keeps_depths)
    plan.warnings.emplace_back(
        "only NAME.whorl, NAME.zarr and NAME.h5 hold the depths of --depth, so they are left out; --show "
        "depth gives a picture of them");
  request.target = still;
}

/// Inks that went to a press by way of sRGB would print pure black in all four.
void keep_inks_for_press(const Context& context, const OptionValues& values, const SvgSizes& svg_sizes,
                         RenderRequest& request) {
  const auto* still = std::get_if<Still>(&request.target);
  const auto has_inks = [](const auto& writer) {
    return writer->delivery.shape.is_cmyk && !writer->delivery.format.is_vector;
  };
  if (still == nullptr || still->store || !std::ranges::all_of(still->route.writers, has_inks) ||
      request.plan.keeping_inks.empty())
    return;
  const OptionValues keeping = values.over(request.plan.keeping_inks, render_options());
  RenderRequest inked = request;
  inked.side_files.clear();
  read_still(context, keeping, by_given_names(request.plan.job.inputs, false), svg_sizes, inked);
  if (inked.plan.job.shape.is_cmyk) request = std::move(inked);
}

SideFile export_named(const Plan& plan, const std::string& option, const Path& path, IfExists if_exists) {
  std::vector<std::string> extensions;
  for (const ExtraFile& offered : plan.exports) {
    if (offered.option != option) continue;
    if (offered.extension == extension_of(path)) return {path, if_exists, offered.write};
    extensions.push_back(offered.extension);
  }
  if (extensions.empty())
    fail(Fault::usage, "--{} does not work with this pattern and these options; leave it out", option);
  fail(Fault::usage, "--{} is '{}'; end the name in {}", option, path.string(), join(extensions, " or "));
}

/// A dry run writes only the job file.
void add_saved_files(const Plan& plan, const OptionValues& values, RenderRequest& request) {
  std::set<Path> taken;
  for (const std::string& name : values.items(output_option)) taken.insert(Path(name).lexically_normal());
  for (const AnyOption& option : export_options() + Options{save_job_option}) {
    const auto path = values.given(option);
    if (!path) continue;
    if (!taken.insert(Path(*path).lexically_normal()).second)
      fail(Fault::usage, "--{} is '{}', as is another output; give each its own name", option.name, *path);
    const bool is_job = option.name == save_job_option.name;
    for (const SideFile& file :
         is_job ? saved_job_files(*path, if_exists_of(values), plan.job, values)
                : std::vector{export_named(plan, option.name, *path, if_exists_of(values))}) {
      if (is_job || !request.dry_run) request.side_files.push_back(file);
    }
  }
}

}  // namespace

const Options& render_options() {
  static const Options options =
      pattern_options() + motion_options() +
      repeatable_output_options(fmt::format("NAME.whorl, .svg, {}; - is stdout", format_extensions)) +
      in_group("The output", export_options() + Options{save_job_option, shard_pixels_option}) +
      plan_options() + delivery_options() + in_group("Print and image files", vector_options()) +
      device_options();
  return options;
}

OptionValues with_job_file(const Context& context, const OptionValues& flags, const Path& job_file) {
  OptionValues job = read_job_file(job_file, render_options());
  if (job.all().empty())
    context.warn(
        fmt::format("the job file '{}' is empty, so only flags and defaults count", job_file.string()));
  // On paper of a given size, the tile keeps its size when the resolution changes.
  const auto tile_px = parse_number(job.given(tile_px_option).value_or(""));
  if (tile_px && flags.has(dpi_option) && job.has(dpi_option) && canvas_of(job).paper)
    job.set(
        tile_px_option.name,
        Decimal::near(*tile_px * canvas_of(flags.among({dpi_option})).dpi / canvas_of(job).dpi, 12).text());
  if (flags.has(output_option))
    job.make_optional(delivery_options() + vector_options() + Options{bits_option});
  return flags.over(job, render_options());
}

RenderRequest read_request(const Context& context, const OptionValues& values, const GivenInputs& given,
                           const SvgSizes& svg_sizes) {
  RenderRequest request;
  request.inputs = input_paths(values, pattern_options());
  request.dry_run = read_dry_run(values);
  request.devices = read_device_choice(values);
  request.store = {values.get(compression_option), values.get(shard_pixels_option)};
  const bool saves = !values.among(export_options() + Options{save_job_option}).all().empty();
  if (saves && !values.has(output_option)) {
    request.plan = plan_pattern(values, context, given);
  } else {
    (values.has(frames_option) ? read_frames : read_still)(context, values, given, svg_sizes, request);
    keep_inks_for_press(context, values, svg_sizes, request);
  }
  if (request.dry_run) request.side_files.clear();
  if (saves)
    add_saved_files(
        std::holds_alternative<Frames>(request.target) ? plan_pattern(values, context, given) : request.plan,
        values, request);
  return request;
}

bool Frames::has_made(std::int64_t frame, const Job& job) const {
  std::string record;
  problem_in([&] { record = read_record(names.path_of(frame)); });
  return record == route_of(frame, job).first().record;
}

void check_targets(const RenderRequest& request) {
  for (const SideFile& file : request.side_files) {
    if (file.contents && file_holds(file.path, bytes_of(*file.contents))) continue;
    require_no_input_among({file.path}, request.inputs);
    require_writable_target(file.path, file.if_exists);
  }
  if (request.dry_run) return;
  if (const auto* still = std::get_if<Still>(&request.target)) {
    if (still->store) can_continue(still->store->path, request.plan.job, still->store->if_exists);
    check_targets(still->route, request.inputs);
  }
  if (const auto* frames = std::get_if<Frames>(&request.target)) {
    require_no_input_among(frames->film ? std::vector{frames->film->output.path} : frames->names.replaced(),
                           request.inputs);
    if (frames->film) return require_writable_target(frames->film->output.path, frames->if_exists);
    // If that fails, the next line says why the frames cannot be written.
    std::error_code ignored;
    std::filesystem::create_directories(folder_of(frames->names.before), ignored);
    check_numbered_files(frames->names, frames->if_exists, [&](std::int64_t frame) {
      return frames->has_made(frame, frames->planner.plan({}, frame).job);
    });
  }
}

}  // namespace whorl
