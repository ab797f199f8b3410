// The one way from a job to its files, which the command line, the library, Python and the studio all take:
//
//   OptionValues --read_request--> RenderRequest, with a Plan --Pattern::painter--> PixelSource --deliver-->
//   files
//
// request.cpp has the first step, draw.cpp the second, and deliver/route.cpp the third.

#include "run/render.hpp"

#include "base/text.hpp"
#include "cluster/preflight.hpp"
#include "run/draw.hpp"

namespace whorl {
namespace {

/// What is done for each kind of output.
struct OutputMaker {
  const Context& context;
  Team& team;
  const RenderRequest& request;

  void operator()(const NoImage& /*none*/) const {}

  void operator()(const Still& still) const {
    const Output& first = still.store ? *still.store : still.route.first().output;
    const bool needs_devices =
        still.store || !std::ranges::all_of(still.route.writers, [](const auto& writer) {
          return writer->delivery.format.is_vector;
        });
    for (const auto& writer : still.route.writers) {
      if (&writer->delivery.output != &first && !writer->delivery.is_piped())
        require_shared_folder(team, folder_of(writer->delivery.output.path));
    }
    if (!needs_devices && team.leads()) brief();
    const RankDevices devices = needs_devices ? prepare(first) : RankDevices();
    require_same_settings(team, {{"outputs", digest_of(bytes_of(still.route.identity()))}});
    draw_still(context, team, devices, request, still);
  }

  void operator()(const Frames& frames) const {
    const Delivery first = frames.route_of(0, request.plan.job).first();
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
    team.name_silent_ranks(context, request.devices.patience);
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
