#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>

#include "analysis/probe.hpp"
#include "base/profile.hpp"
#include "base/stop.hpp"
#include "cluster/mpi_team.hpp"
#include "cluster/worker_pool.hpp"
#include "job/job_file.hpp"
#include "job/output.hpp"
#include "mesh/export_mesh.hpp"
#include "run/list_tiles.hpp"
#include "run/render.hpp"
#include "run/stats.hpp"
#include "studio/studio.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/reports.hpp"

namespace whorl {
namespace {

std::vector<Command> commands() {
  const Option json{"json", "", "Print JSON"};
  const Option store{"STORE", "", "The folder that `whorl render` made"};
  return {
      {"render",
       "Draws a pattern into an image or a store",
       Option{"JOB.toml", "", "A job file, whose keys are these options' names; flags override it"},
       false,
       render_options(),
       {"whorl render --method 5 -o poster.png",
        "whorl render --prototile photo.png --iterations 4 -o whole.png",
        "whorl render --prototile photo.jpg --size 100x70cm --tile-size 6cm --bleed 3mm -o poster.pdf",
        "mpirun -n 2 whorl render --method 5 --iterations 40 --size 40000x25000 --tile-px 250 -o "
        "poster.whorl"}},
      {"studio",
       "Explores patterns and draws prototiles in a browser",
       Option{"FILE", "", "A prototile or a job file to watch, or a store to browse"},
       false,
       studio_options(),
       {"whorl studio leaf.png", "whorl studio --no-open --port 8400", "whorl studio poster.whorl"}},
      {"tiles",
       "Lists tile transforms",
       std::nullopt,
       false,
       tiles_options(),
       {"whorl tiles --method 3 --iterations 8 -o tiles.csv",
        "whorl tiles --method 5 --iterations 60 --range 1000000:9000000 -o tiles.h5"}},
      {"stats",
       "Counts overlap depths and what is visible, or measures a point set",
       Option{"FILE", "", "In place of a pattern: a store from `whorl render --depth`, or a CSV of points"},
       false,
       stats_options(),
       {"whorl stats --method 5 --iterations 12",
        "whorl stats --method 5 --iterations 1..16 --plot growth.svg",
        "whorl stats --method 2 --iterations 60 --window 1000,0,2000,500 --json",
        "whorl stats poster.whorl --csv", "whorl stats points.csv --plot spectrum.svg"}},
      {"probe",
       "Lists the tiles at a point",
       std::nullopt,
       false,
       probe_options(),
       {"whorl probe --method 5 --iterations 20 --at 1697950.31,-603620.27"}},
      {"mesh",
       "Writes a window as a 3D model or as SVG",
       std::nullopt,
       false,
       mesh_options(),
       {"whorl mesh --method 5 --iterations 3 -o pattern.gltf",
        "whorl mesh --size 1600x900 --tile-px 200 -o pattern.svg"}},
      {"devices", "Lists the OpenCL devices", std::nullopt, false, {json}, {"whorl devices"}},
      {"info",
       "Describes a store or a file, and the job that made it",
       Option{"STORE", "", "A store, or an image, mesh or .h5 that Whorl wrote"},
       true,
       {json},
       {"whorl info poster.whorl", "whorl info poster.pdf --json"}},
      {"verify",
       "Checks every chunk of a store",
       store,
       true,
       {json, {"quiet", "", "Print no progress"}},
       {"whorl verify poster.whorl"}}};
}

/// The commands that rank 0 runs alone.
void run_alone(const Invocation& invocation, TextSink& out) {
  const bool as_json = switch_setting(invocation.settings, "json");
  const Path store = without_final_slash(invocation.operand.value_or(""));
  if (!invocation.text.empty()) return print_result(invocation.text);
  if (invocation.command == "probe") return probe(invocation.settings, out);
  if (invocation.command == "studio") return run_studio(invocation.operand, invocation.settings, out);
  if (invocation.command == "mesh") return export_mesh(invocation.settings);
  if (invocation.command == "devices") return print_devices(as_json);
  if (invocation.command == "info") return print_info(store, as_json);
  print_verdict(store, as_json, switch_setting(invocation.settings, "quiet"));
}

void run(Team& team, const std::vector<std::string>& arguments) {
  Invocation invocation;
  bool profile = false;
  agree(team, [&] {
    invocation = parse_command_line(
        "whorl", "Very large non-repeating patterns by Hofstetter Kurt's Inductive Rotation", commands(),
        arguments);
    if (invocation.command == "render" && invocation.operand) {
      invocation.settings =
          overriding(invocation.settings, read_job_file(*invocation.operand, render_options()));
    }
    profile = switch_setting(invocation.settings, "profile");
  });
  TextSink out(print_result);
  if (invocation.command == "render") {
    render_job(team, invocation.settings);
  } else if (invocation.command == "tiles") {
    list_tiles(team, invocation.settings);
  } else if (invocation.command == "stats") {
    report_statistics(team, invocation.operand, invocation.settings, out);
  } else if (team.leads()) {
    run_alone(invocation, out);
  }
  out.flush();
  if (profile && team.leads()) fmt::print(stderr, "{}", profile_report());
}

}  // namespace
}  // namespace whorl

int main(int argc, char** argv) {
  using namespace whorl;
  const std::unique_ptr<Team> team = join_team();
  catch_stop_signals();
  int exit_code = 0;
  try {
    run(*team, {argv + 1, argv + argc});
  } catch (const SharedError&) {
    if (team->leads()) exit_code = report_current_error("whorl");
  } catch (...) {
    exit_code = report_current_error("whorl");
    if (!team->leads()) team->abandon(exit_code);
  }
  exit_code = team->conclude(exit_code);
  // Destructors would pull the drivers from under a stalled worker.
  if (has_abandoned_workers()) std::_Exit(exit_code);
  return exit_code;
}
