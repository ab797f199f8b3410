#pragma once

#include <deque>

#include <optional>
#include <string>
#include <vector>

#include "base/context.hpp"
#include "base/ranks.hpp"

namespace whorl {

/// Longer than a rank takes to give up on its own workers.
constexpr double farewell_seconds = 8;

struct Message {
  int from = 0;
  std::string payload;
};

/// Ranks that also send each other messages.
///
/// Both `run_units` and `conclude` are collective. A rank may have stalled in the first, so nothing
/// collective may follow it, unless `roll_call` says that all are there.
class Team : public Ranks {
 public:
  /// Neither waits. Messages between two ranks keep their order.
  virtual void send(int to, std::string payload) = 0;
  virtual std::optional<Message> receive() = 0;

  /// From now on, a collective call that has waited so long warns of the ranks that are missing.
  virtual void name_silent_ranks(const Context& /*context*/, double /*seconds*/) {}

  /// Ends the team. Every rank returns, or exits with, the exit code of rank 0.
  virtual int conclude(const Context& context, int exit_code) = 0;
  /// Ends all ranks at once, for a failure that the others cannot know of.
  virtual void abandon(int exit_code) = 0;
};

/// One process with no launcher.
class SoloTeam final : public Team {
 public:
  [[nodiscard]] int rank() const override { return 0; }
  [[nodiscard]] int size() const override { return 1; }
  std::vector<std::string> all_gather(const std::string& text) override { return {text}; }
  void send(int /*to*/, std::string payload) override { queue_.push_back({0, std::move(payload)}); }
  std::optional<Message> receive() override;
  int conclude(const Context& /*context*/, int exit_code) override { return exit_code; }
  void abandon(int /*exit_code*/) override {}

 private:
  std::deque<Message> queue_;
};

/// The ranks on this rank's node.
struct Node {
  int local_rank = 0;
  /// The cores that each may run on.
  std::vector<std::vector<int>> cores_by_rank;

  /// This rank's share of them.
  [[nodiscard]] int fair_threads() const;
};

/// Collective.
Node meet_node(Ranks& ranks);

/// Collective. Hands rank 0 the others' texts one at a time, so that it never holds them all.
void collect(Team& team, const std::string& text, const std::function<void(const std::string&)>& take);

}  // namespace whorl
