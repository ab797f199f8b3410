#include "cluster/coordinator.hpp"

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

#include "base/context.hpp"
#include "base/error.hpp"
#include "base/host.hpp"

namespace whorl {
namespace {

/// A rank naps between looks at its messages: briefly after one, and longer while none comes.
constexpr double shortest_nap = 10e-6;
constexpr double longest_nap = 1e-3;
/// While no worker anywhere can be waiting for this rank.
constexpr double idle_nap = 50e-3;

int total_workers(Team& team, int here) {
  int total = 0;
  for (const std::string& count : team.all_gather(std::to_string(here))) total += std::stoi(count);
  return total;
}

}  // namespace

void run_units(const Context& context, Team& team, const Units& units, std::vector<Worker> workers) {
  std::optional<Coordinator> coordinator;
  WorkerPool pool(context, std::move(workers), rank_label(team));
  const int worker_count = total_workers(team, pool.size());
  if (team.leads()) coordinator.emplace(context, team, units, worker_count);

  bool stop_reported = false;
  int unanswered = 0;
  for (double nap = 0;;) {
    std::vector<Note> notes = pool.take_notes(nap);
    if (context.is_stopped() && !std::exchange(stop_reported, true)) {
      notes.push_back({{Note::Kind::failed, 0, static_cast<int>(Fault::stopped)}, std::string(stop_message)});
    }
    for (const Note& note : notes) {
      team.send(0, note.encoded());
      unanswered += note.head.kind == Note::Kind::settled ? 0 : 1;
    }
    const bool is_awaited = team.size() > 1 && (team.leads() || unanswered > 0);
    nap = notes.empty() ? std::clamp(nap * 1.5, shortest_nap, is_awaited ? longest_nap : idle_nap) : 0;

    while (const auto message = team.receive()) {
      nap = shortest_nap;
      const Note note = Note::decoded(message->payload);
      if (note.head.kind == Note::Kind::finished) {
        if (note.head.number == 0) return;
        throw SharedError(static_cast<Fault>(note.head.number), note.text);
      }
      if (note.head.kind == Note::Kind::assigned) {
        --unanswered;
        pool.assign(note.head.worker, note.head.number);
      } else {
        coordinator->handle(message->from, note);
        coordinator->serve();
      }
    }
    if (coordinator) coordinator->serve();
    if (coordinator) units.on_tick();
  }
}

bool roll_call(Team& team, bool wanted) {
  const auto next_note = [&]() -> std::optional<Note> {
    if (const auto message = team.receive()) return Note::decoded(message->payload);
    std::this_thread::sleep_for(std::chrono::duration<double>(longest_nap));
    return std::nullopt;
  };
  if (!team.leads()) {
    team.send(0, Note{{Note::Kind::present}, ""}.encoded());
    while (true) {
      if (const auto note = next_note()) return note->head.number != 0;
    }
  }
  int absent = team.size() - 1;
  for (const double deadline = seconds_now() + farewell_seconds;
       wanted && absent > 0 && seconds_now() < deadline;) {
    if (const auto note = next_note(); note && note->head.kind == Note::Kind::present) --absent;
  }
  const bool is_whole = wanted && absent == 0;
  for (int rank = 1; rank < team.size(); ++rank)
    team.send(rank, Note{{Note::Kind::present, 0, is_whole ? 1 : 0}, ""}.encoded());
  return is_whole;
}

std::vector<std::string> gather_at_the_end(Team& team, const std::string& text) {
  // Rank 0 may still be taking other messages, so it speaks first.
  for (int rank = 1; team.leads() && rank < team.size(); ++rank) team.send(rank, "");
  while (!team.leads() && !team.receive())
    std::this_thread::sleep_for(std::chrono::duration<double>(longest_nap));
  return roll_call(team) ? team.all_gather(text) : std::vector<std::string>();
}

}  // namespace whorl
