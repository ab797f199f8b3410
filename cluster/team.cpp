#include "cluster/team.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/host.hpp"

namespace whorl {

std::optional<Message> SoloTeam::receive() {
  if (queue_.empty()) return std::nullopt;
  Message message = std::move(queue_.front());
  queue_.pop_front();
  return message;
}

void agree(Team& team, const std::function<void()>& step) {
  std::string outcome;
  try {
    step();
  } catch (...) {
    const Error error = current_error();
    outcome = fmt::format("{} {}{}", static_cast<int>(error.fault()), team.leads() ? "" : rank_label(team),
                          error.what());
  }
  for (const std::string& failure : team.all_gather(outcome)) {
    if (failure.empty()) continue;
    throw SharedError(static_cast<Fault>(std::stoi(failure)), failure.substr(failure.find(' ') + 1));
  }
}

std::string broadcast(Team& team, const std::function<std::string()>& step) {
  std::string text;
  agree(team, [&] {
    if (team.leads()) text = step();
  });
  return team.all_gather(text).front();
}

std::string rank_label(const Team& team) {
  return team.size() == 1 ? "" : fmt::format("rank {} on {}: ", team.rank(), host_name());
}

}  // namespace whorl
