#include <cstdlib>

#include "cluster/launcher.hpp"
#include "cluster/worker_pool.hpp"
#include "tools/cli/commands.hpp"

int main(int argc, char** argv) {
  using namespace whorl;
  hold_closed_streams();
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  std::unique_ptr<Team> team = std::make_unique<SoloTeam>();
  int exit_code = 0;
  try {
    const Launch launch = launch_of_this_process();
    const Doers doers = doers_of(arguments);
    if (doers == Doers::first_task && launch.rank != 0) return 0;
    if (doers == Doers::team) team = join_team(launch);
    catch_stop_signals();
    run_whorl(*team, arguments);
  } catch (const SharedError&) {
    if (team->leads()) exit_code = report_current_error("whorl");
  } catch (...) {
    exit_code = report_current_error("whorl");
    if (!team->leads()) team->abandon(exit_code);
  }
  exit_code = team->conclude(process_context(true), exit_code);
  // Destructors would pull the drivers from under a stalled worker.
  if (has_abandoned_workers()) std::_Exit(exit_code);
  return exit_code;
}
