#include "whorl/whorl.hpp"

#include "base/error.hpp"
#include "base/version.hpp"
#include "run/list_tiles.hpp"
#include "run/render.hpp"
#include "stitch/stitch.hpp"

namespace whorl {
namespace {

void call(const Options& options, Settings settings, const Path& output,
          const std::function<void(Team&, const Settings&)>& command) {
  try {
    for (const auto& entry : settings) find_option(options, entry.first);
    settings["output"] = output.string();
    SoloTeam team;
    command(team, settings);
  } catch (...) {
    throw current_error();
  }
}

}  // namespace

void render(const Path& output, const Settings& settings) {
  call(render_options(), settings, output, render_job);
}

void stitch(const Path& store, const Path& output, const Settings& settings) {
  call(stitch_options(), settings, output,
       [&](Team& /*team*/, const Settings& all) { stitch_store(without_final_slash(store), all); });
}

void tiles(const Path& output, const Settings& settings) {
  call(tiles_options(), settings, output, list_tiles);
}

std::string version() {
  return program_version();
}

}  // namespace whorl
