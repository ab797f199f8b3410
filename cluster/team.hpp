#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "whorl/error.hpp"

namespace whorl {

struct Message {
  int from = 0;
  std::string payload;
};

/// The ranks of one job. Only the thread that made it may use it.
///
/// Collective, so every rank must call them in the same order: all_gather, agree, broadcast, run_units and
/// conclude. None may come between run_units and conclude, because a rank may have stalled by then.
class Team {
 public:
  virtual ~Team() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  [[nodiscard]] bool leads() const { return rank() == 0; }

  /// Every rank's text, by rank.
  virtual std::vector<std::string> all_gather(const std::string& text) = 0;

  /// Neither waits. Messages between two ranks keep their order.
  virtual void send(int to, std::string payload) = 0;
  virtual std::optional<Message> receive() = 0;

  /// Ends the team. Every rank returns, or exits with, the exit code of rank 0.
  virtual int conclude(int exit_code) = 0;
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
  int conclude(int exit_code) override { return exit_code; }
  void abandon(int /*exit_code*/) override {}

 private:
  std::deque<Message> queue_;
};

/// A failure that every rank has. Rank 0 reports it.
class SharedError : public Error {
 public:
  using Error::Error;
};

/// Runs a step on every rank. If it fails on any, all throw the failure of the lowest such rank.
void agree(Team& team, const std::function<void()>& step);

/// Runs a step on rank 0, and gives its text or its failure to all.
std::string broadcast(Team& team, const std::function<std::string()>& step);

/// "rank 3 on HOST: " in a team of several.
std::string rank_label(const Team& team);

}  // namespace whorl
