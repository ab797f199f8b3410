#include "studio/studio.hpp"

#include <malloc.h>

#include "base/error.hpp"
#include "base/host.hpp"
#include "device/rank_devices.hpp"
#include "job/output.hpp"
#include "store/verify.hpp"
#include "studio/routes.hpp"
#include "studio/server.hpp"
#include "studio/views.hpp"

namespace whorl {
namespace {

const Option port_option{"port",
                         integer_value("N", 0, 65535),
                         "The port on 127.0.0.1; 0 picks a free one",
                         {.usual = "0", .role = Role::run}};
const Option no_open_option{
    "no-open", flag_value(), "Only print the address, and start no browser", {.role = Role::run}};

void serve(const Context& context, Server& server, const Subject& subject, const OptionValues& values,
           TextSink& out, const std::function<void()>& tick) {
  route_page(server);
  route_views(context, server, subject);
  out.print("{}\n", server.address());
  out.flush();
  std::optional<BrowserLaunch> browser;
  if (!values.get(no_open_option)) browser.emplace(context, server.address());
  server.serve(context, tick);
}

int port_of(const OptionValues& values) {
  return static_cast<int>(values.get(port_option));
}

void browse_store(const Context& context, const Path& folder, const OptionValues& values, TextSink& out) {
  values.refuse(pattern_options(), "with a store, whose pixels are finished");
  const Store store = open_store(folder);
  require_finished(store);
  Server server(port_of(values));
  const auto subject = make_store_subject(context, store);
  server.on_call("start", [&](const Json& /*request*/) {
    return Json{{"store", folder.filename().string()}};
  });
  server.on_call("news", [&](const Json& /*request*/) { return Json{{"readiness", subject->readiness()}}; });
  serve(context, server, *subject, values, out, [] {});
}

void explore_patterns(const Context& context, const std::optional<std::string>& operand,
                      const OptionValues& values, TextSink& out) {
  OptionValues flags = values.among(pattern_options());
  const bool is_job = operand && extension_of(*operand) == ".toml";
  if (operand && !is_job) {
    const std::string& option = family_of(flags).picture_option;
    if (option.empty())
      fail(Fault::usage,
           "this pattern takes no picture; leave out '{}', or name it with one of the pattern's options",
           *operand);
    if (flags.all().contains(option))
      fail(Fault::usage, "'{}' and --{} both name the picture; choose one", *operand, option);
    flags.set(option, OptionValues::Items{*operand});
  }
  Server server(port_of(values));
  Uploads uploads;
  Shelf shelf(uploads);
  OpenScene scene(context, uploads, shelf, is_job ? std::optional<Path>(*operand) : std::nullopt, flags);
  SoloTeam team;
  const DeviceChoice choice = read_device_choice(values);
  const Device device =
      assign_devices(without_notes(context), team, choice).open_first(context.silent()).in(context.silent());
  Exporter exporter(context.silent(), uploads, choice);

  server.on_call("start", [&](const Json& /*request*/) {
    return Json{{"families", describe_families()},
                {"palettes", describe_palettes()},
                {"scene", scene.scene()},
                {"revision", scene.news()["revision"]}};
  });
  server.on_call("news", [&](const Json& /*request*/) { return scene.news(); });
  server.on_call("keep", [&](const Json& kept) {
    scene.set_scene(kept);
    return Json();
  });
  route_uploads(server, uploads);
  route_shelf(server, shelf);
  route_exports(server, exporter);
  serve(context, server, *make_pattern_subject(uploads, device), values, out, [&] { scene.look_at_files(); });
}

}  // namespace

Options studio_options() {
  return in_group("The studio", {port_option, no_open_option, device_option}) + pattern_options();
}

void run_studio(const Context& context, const std::optional<std::string>& operand, const OptionValues& values,
                TextSink& out) {
  // Each request has a thread, whose own heap would keep the room of the last picture that it drew.
  ::mallopt(M_ARENA_MAX, 4);
  if (operand &&
      (std::filesystem::is_directory(*operand) || extension_of(without_final_slash(*operand)) == ".whorl"))
    return browse_store(context, without_final_slash(*operand), values, out);
  explore_patterns(context, operand, values, out);
}

}  // namespace whorl
