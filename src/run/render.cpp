// The one way from a job to its files, which the command line, the library, Python and the studio all take:
//
//   OptionValues --read_request--> RenderRequest, with a Plan --Pattern::painter--> PixelSource --deliver-->
//   files
//
// request.cpp has the first step, draw.cpp the second, and deliver/deliver.cpp the third.

#include "run/render.hpp"

#include "base/text.hpp"
#include "cluster/preflight.hpp"
#include "deliver/deliver.hpp"
#include "run/draw.hpp"

namespace whorl {
namespace {

/// What is done for each kind of output.
struct OutputMaker {
  const Context& context;
  Team& team;
  const RenderRequest& request;

  void operator()(const NoImage& /*none*/) const {}

  void operator()(const VectorFile& file) const {
    broadcast(team, [&] {
      brief();
      draw_vector(context, request.plan, file.delivery);
      return "";
    });
  }

  void operator()(const PixelFiles& files) const {
    const Delivery& delivery = files.delivery;
    const RankDevices devices = prepare(delivery.output);
    if (const auto& panes = request.plan.job.panes; panes && can_share_panes(delivery, *panes)) {
      // It takes seconds, however large the image is.
      if (!team.leads()) return;
      const Device device = devices.open_first(context);
      deliver_shared(context, shared_levels(request.plan, device), delivery);
    } else if (delivery.format == Format::zarr) {
      draw_image_together(team, request.plan, delivery, devices.open_first(context));
    } else if (delivery.is_piped()) {
      // Only rank 0 has stdout to itself.
      if (team.leads()) draw_image(request.plan, delivery, devices.open_first(for_piping(context)));
    } else if (devices.is_alone(team)) {
      draw_image(request.plan, delivery, devices.open_first(context));
    } else {
      draw_through_store(context, team, devices, request, delivery);
    }
  }

  void operator()(const StoreOutput& store) const {
    draw_store(context, team, prepare(store.output), request, store.output);
  }

  void operator()(const Frames& frames) const {
    const Delivery first = frames.delivery_of(0, request.plan.job);
    require_same_settings(team, {{"record", first.record}});
    draw_frames(context, team, prepare(frames.film ? frames.film->output : first.output), frames);
  }

  /// Collective. Makes sure that all ranks mean the same, and gives each its devices.
  [[nodiscard]] RankDevices prepare(const Output& output) const {
    Settings shared = request.plan.job.identity();
    shared["output"] = output.path.filename().string();
    shared["overwrite"] = output.if_exists == IfExists::replace ? "true" : "false";
    require_same_settings(team, shared);
    if (output.path != "-") require_shared_folder(team, folder_of(output.path));
    RankDevices devices = assign_devices(context, team, request.devices);
    if (team.leads()) brief();
    return devices;
  }

  void brief() const {
    if (!std::holds_alternative<Frames>(request.target))
      context.note("job:" + OptionValues(request.plan.job.settings).as_flags(render_options()));
    for (const SideFile& file : request.side_files) {
      if (file.contents == request.plan.legend)
        context.note(fmt::format("the legend is '{}'", file.path.string()));
    }
    for (const std::string& line : notes_on(request.plan)) context.note(line);
    for (const std::string& line : warnings_on(request.plan)) context.warn(line);
  }
};

}  // namespace

void carry_out(const Context& context, Team& team, const RenderRequest& request) {
  const OutputMaker maker{context, team, request};
  if (request.dry_run && !std::holds_alternative<NoImage>(request.target)) {
    broadcast(team, [&] {
      maker.brief();
      plan_dry_run(context, request, team.size());
      return "";
    });
  } else {
    std::visit(maker, request.target);
  }
  if (team.leads()) write_side_files(context, request.side_files);
}

void render_job(const Context& context, Team& team, const OptionValues& job, GivenInputs given) {
  given.merge(share_inputs(context, team, job));
  RenderRequest request;
  agree(team, [&] {
    request = read_request(context, job, given);
    if (team.leads()) check_targets(request);
  });
  carry_out(context, team, request);
}

}  // namespace whorl
