#pragma once

#include <functional>
#include <string>
#include <vector>

#include "whorl/error.hpp"

namespace whorl {

class Journal;

/// The processes of one job. Only the thread that made it may use it. Every rank must call the collective
/// functions in the same order.
class Ranks {
 public:
  virtual ~Ranks() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  [[nodiscard]] bool leads() const { return rank() == 0; }

  /// Collective. Every rank's text, by rank.
  virtual std::vector<std::string> all_gather(const std::string& text) = 0;

  /// Null unless their work can be continued.
  virtual Journal* journal() { return nullptr; }
  /// The same ranks, for work that leaves no files to continue from.
  virtual Ranks& forgetful() { return *this; }
};

/// Just this process. Any thread may use it.
Ranks& one_rank();

/// A failure that every rank has. Rank 0 reports it.
class SharedError : public Error {
 public:
  using Error::Error;
};

/// Collective. Runs a step on every rank. If it fails on any, all throw the failure of the lowest such rank.
void agree(Ranks& ranks, const std::function<void()>& step);

/// Collective. The same for work that is itself collective, through the ranks that it is given. It may fail
/// at any point: the others then hear of that in place of their next message.
void work_together(Ranks& ranks, const std::function<void(Ranks&)>& work);

/// Collective. Runs a step on rank 0, and gives its text or its failure to all.
std::string broadcast(Ranks& ranks, const std::function<std::string()>& step);

/// "rank 3 on HOST: " among several.
std::string rank_label(const Ranks& ranks);

}  // namespace whorl
