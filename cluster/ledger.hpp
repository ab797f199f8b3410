#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>

namespace whorl {

/// Which units are done, out or still to issue. Times are seconds on any one clock.
class Ledger {
 public:
  /// A unit counts as stalled after `patience` seconds, or four times the slowest so far if that is longer.
  Ledger(std::int64_t count, double patience) : count_(count), patience_(patience) {}

  struct Issue {
    std::int64_t unit = 0;
    /// Another worker still holds it.
    bool is_stalled = false;
  };

  /// A unit that was handed back, else a fresh one, else one that has stalled.
  std::optional<Issue> issue(double now);
  void hand_back(std::int64_t unit);
  /// False if it was done already.
  bool complete(std::int64_t unit, double now);

  [[nodiscard]] bool all_done() const { return done_ == count_; }

 private:
  struct Loan {
    double issued = 0;
    int holders = 0;
  };

  std::int64_t count_;
  double patience_;
  std::int64_t next_ = 0;
  std::int64_t done_ = 0;
  double slowest_ = 0;
  std::deque<std::int64_t> handed_back_;
  std::map<std::int64_t, Loan> out_;
};

}  // namespace whorl
