#include "cluster/team.hpp"
#include "base/host.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <chrono>
#include <map>
#include <thread>

namespace whorl {

std::optional<Message> SoloTeam::receive() {
  if (queue_.empty()) return std::nullopt;
  Message message = std::move(queue_.front());
  queue_.pop_front();
  return message;
}

int Node::fair_threads() const {
  std::map<int, int> sharers;
  for (const std::vector<int>& cores : cores_by_rank) {
    for (const int core : cores) ++sharers[core];
  }
  double share = 0;
  for (const int core : cores_by_rank[local_rank]) share += 1.0 / sharers[core];
  return std::max(static_cast<int>(share + 1e-6), 1);
}

Node meet_node(Ranks& ranks) {
  std::string own = host_name();
  for (const int core : allowed_cores()) own += fmt::format("\n{}", core);
  const std::vector<std::string> all = ranks.all_gather(own);
  Node node;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    const std::vector<std::string> lines = split(all[rank], '\n');
    if (lines.front() != host_name()) continue;
    if (rank < ranks.rank()) ++node.local_rank;
    std::vector<int>& cores = node.cores_by_rank.emplace_back();
    for (std::size_t line = 1; line < lines.size(); ++line) cores.push_back(std::stoi(lines[line]));
  }
  return node;
}

void collect(Team& team, const std::string& text, const std::function<void(const std::string&)>& take) {
  const auto await = [&] {
    while (true) {
      if (auto message = team.receive()) return std::move(message->payload);
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
  };
  if (!team.leads()) {
    await();
    team.send(0, text);
    // MPI moves a long message only while its sender calls it.
    await();
    return;
  }
  for (int rank = 1; rank < team.size(); ++rank) {
    team.send(rank, "");
    const std::string theirs = await();
    team.send(rank, "");
    take(theirs);
  }
}

}  // namespace whorl
