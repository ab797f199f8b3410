#pragma once

#include <deque>
#include <functional>

#include "base/context.hpp"
#include "cluster/ledger.hpp"
#include "cluster/note.hpp"
#include "cluster/team.hpp"
#include "cluster/worker_pool.hpp"

namespace whorl {

/// The work to share out. Only rank 0 calls the functions.
struct Units {
  std::int64_t count = 0;
  /// The least time in seconds before a unit is issued again.
  double patience = 10;
  /// Once for each unit. An earlier run had done `kept` of its parts.
  std::function<void(std::int64_t unit, std::int64_t kept)> on_done;
  /// Many times a second.
  std::function<void()> on_tick = [] {};
};

/// Rank 0's part: hands out units on demand, and tells every rank when the work is over.
class Coordinator {
 public:
  Coordinator(const Context& context, Team& team, const Units& units, int workers);

  void handle(int from, const Note& note);
  /// Gives waiting workers whatever there is now.
  void serve();

 private:
  struct Waiting {
    int rank = 0;
    std::int32_t worker = 0;
  };

  void finish(std::int64_t exit_code, const std::string& message);

  const Context& context_;
  Team& team_;
  const Units& units_;
  Ledger ledger_;
  int workers_left_;
  std::deque<Waiting> waiting_;
  bool finished_ = false;
};

/// Has the workers of all ranks, rank 0 included, do every unit. Returns on every rank when all are done,
/// or throws the same SharedError on all.
void run_units(const Context& context, Team& team, const Units& units, std::vector<Worker> workers);

/// Collective, after `run_units`, but it waits only seconds for a rank that has stalled. Tells every rank
/// whether all are there, and rank 0 wants them.
bool roll_call(Team& team, bool wanted = true);

/// Collective, after any command. Gives rank 0 every rank's text, or nothing if one has stalled.
std::vector<std::string> gather_at_the_end(Team& team, const std::string& text);

}  // namespace whorl
