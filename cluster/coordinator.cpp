#include "cluster/coordinator.hpp"

#include <fmt/format.h>

#include "base/host.hpp"

namespace whorl {

Coordinator::Coordinator(const Context& context, Team& team, const Units& units, int workers)
    : context_(context),
      team_(team),
      units_(units),
      ledger_(units.count, units.patience),
      workers_left_(workers) {}

void Coordinator::handle(int from, const Note& note) {
  if (finished_) return;
  const auto [kind, worker, number, kept] = note.head;
  if (kind == Note::Kind::failed) return finish(number, note.text);
  if (kind == Note::Kind::retired) {
    if (--workers_left_ == 0) return finish(static_cast<int>(Fault::device), note.text);
    ledger_.hand_back(number);
    context_.warn(fmt::format("a worker retires, and unit {} goes to another: {}", number, note.text));
    return;
  }
  if (kind != Note::Kind::ready && ledger_.complete(number, seconds_now())) {
    units_.on_done(number, kept);
  }
  if (kind != Note::Kind::settled) waiting_.push_back({from, worker});
}

void Coordinator::serve() {
  if (!finished_ && ledger_.all_done()) finish(0, "");
  while (!finished_ && !waiting_.empty()) {
    const auto issue = ledger_.issue(seconds_now());
    if (!issue) return;
    const Waiting next = waiting_.front();
    waiting_.pop_front();
    if (issue->is_stalled) {
      context_.warn(
          fmt::format("unit {} has stalled, and is issued again to rank {}", issue->unit, next.rank));
    }
    team_.send(next.rank, Note{{Note::Kind::assigned, next.worker, issue->unit}, ""}.encoded());
  }
}

void Coordinator::finish(std::int64_t exit_code, const std::string& message) {
  finished_ = true;
  for (int rank = 0; rank < team_.size(); ++rank) {
    team_.send(rank, Note{{Note::Kind::finished, 0, exit_code}, message}.encoded());
  }
}

}  // namespace whorl
