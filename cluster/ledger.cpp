#include "cluster/ledger.hpp"

#include <algorithm>

namespace whorl {

std::optional<Ledger::Issue> Ledger::issue(double now) {
  if (!handed_back_.empty() || next_ < count_) {
    const std::int64_t unit = handed_back_.empty() ? next_++ : handed_back_.front();
    if (!handed_back_.empty()) handed_back_.pop_front();
    out_[unit] = {now, 1};
    return Issue{unit, false};
  }
  for (auto& [unit, loan] : out_) {
    // Each further holder waits longer, so that a unit which is merely slow does not draw every worker.
    if (now - loan.issued < std::max(patience_, 4 * slowest_) * loan.holders) continue;
    loan = {now, loan.holders + 1};
    return Issue{unit, true};
  }
  return std::nullopt;
}

void Ledger::hand_back(std::int64_t unit) {
  const auto loan = out_.find(unit);
  if (loan == out_.end() || --loan->second.holders > 0) return;
  out_.erase(loan);
  handed_back_.push_back(unit);
}

bool Ledger::complete(std::int64_t unit, double now) {
  const auto loan = out_.find(unit);
  if (loan == out_.end()) return false;
  slowest_ = std::max(slowest_, now - loan->second.issued);
  out_.erase(loan);
  ++done_;
  return true;
}

}  // namespace whorl
