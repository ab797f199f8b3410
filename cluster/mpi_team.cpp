#include <fmt/ranges.h>
#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <list>
#include <numeric>
#include <set>
#include <thread>

#include "base/error.hpp"
#include "base/host.hpp"
#include "cluster/launcher.hpp"

namespace whorl {
namespace {

enum Tag { note_tag, exit_tag, ready_tag, finalize_tag, waiting_tag };

/// MPI's own waiting spins, which would take a core from the workers.
template <typename Condition>
void sleep_until(const Condition& is_met) {
  for (int microseconds = 20; !is_met(); microseconds = std::min(microseconds * 5 / 4, 5000)) {
    std::this_thread::sleep_for(std::chrono::microseconds(microseconds));
  }
}

bool is_complete(MPI_Request& request) {
  int complete = 0;
  MPI_Test(&request, &complete, MPI_STATUS_IGNORE);
  return complete != 0;
}

class MpiTeam final : public Team {
 public:
  MpiTeam() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

  std::vector<std::string> all_gather(const std::string& text) override {
    const auto length = static_cast<int>(text.size());
    std::vector<int> lengths(size_);
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallgather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, MPI_COMM_WORLD, &request);
    await_all(request);

    std::vector<int> starts(size_);
    std::exclusive_scan(lengths.begin(), lengths.end(), starts.begin(), 0);
    std::string joined(starts.back() + lengths.back(), '\0');
    if (!joined.empty()) {
      MPI_Iallgatherv(text.data(), length, MPI_CHAR, joined.data(), lengths.data(), starts.data(), MPI_CHAR,
                      MPI_COMM_WORLD, &request);
      sleep_until([&] { return is_complete(request); });
    }
    std::vector<std::string> texts(size_);
    for (int rank = 0; rank < size_; ++rank) texts[rank] = joined.substr(starts[rank], lengths[rank]);
    return texts;
  }

  void name_silent_ranks(const Context& context, double seconds) override {
    reporter_ = context.reporter;
    patience_ = seconds;
  }

  void send(int to, std::string payload) override { post(to, note_tag, std::move(payload)); }
  std::optional<Message> receive() override { return take(note_tag); }

  int conclude(const Context& context, int exit_code) override {
    if (leads()) {
      dismiss(context, exit_code);
    } else {
      exit_code = std::stoi(await(exit_tag).payload);
      post(0, ready_tag, "");
      await(finalize_tag);
    }
    MPI_Finalize();
    return exit_code;
  }

  void abandon(int exit_code) override {
    static_cast<void>(std::fflush(nullptr));
    MPI_Abort(MPI_COMM_WORLD, exit_code);
  }

 private:
  struct Sending {
    std::string payload;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void post(int to, Tag tag, std::string payload) {
    Sending& sending = sendings_.emplace_back(Sending{std::move(payload)});
    MPI_Isend(sending.payload.data(), static_cast<int>(sending.payload.size()), MPI_CHAR, to, tag,
              MPI_COMM_WORLD, &sending.request);
  }

  bool all_sent() {
    sendings_.remove_if([](Sending& sending) { return is_complete(sending.request); });
    return sendings_.empty();
  }

  std::optional<Message> take(Tag tag) {
    all_sent();
    int found = 0;
    MPI_Status status;
    // A probe that finds nothing may have fetched a message, which only the next one shows.
    for (int attempt = 0; attempt < 2 && found == 0; ++attempt) {
      MPI_Iprobe(MPI_ANY_SOURCE, tag, MPI_COMM_WORLD, &found, &status);
    }
    if (found == 0) return std::nullopt;
    int length = 0;
    MPI_Get_count(&status, MPI_CHAR, &length);
    Message message{status.MPI_SOURCE, std::string(length, '\0')};
    MPI_Recv(message.payload.data(), length, MPI_CHAR, message.from, tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return message;
  }

  /// A collective call does not tell who is missing, so those that have waited long tell the first two ranks.
  void await_all(MPI_Request& request) {
    const std::string call = std::to_string(++collective_calls_);
    const double started = seconds_now();
    const auto is_done_within = [&](double seconds) {
      sleep_until([&] { return is_complete(request) || (reporter_ && seconds_now() > started + seconds); });
      return is_complete(request);
    };
    if (is_done_within(patience_)) return;
    for (const int rank : {0, 1}) post(rank, waiting_tag, call);
    // Rank 0 often works alone.
    if (rank_ < 2 && !is_done_within(patience_ * (leads() ? 2 : 15))) {
      std::set<int> silent;
      for (int rank = 0; rank < size_; ++rank) silent.insert(rank);
      while (const auto message = take(waiting_tag)) {
        if (message->payload == call) silent.erase(message->from);
      }
      if (leads() ? !silent.empty() : silent.contains(0))
        reporter_->warn(
            fmt::format("rank {} has not answered for {:.0f} s, and the others wait; if it has stalled, stop "
                        "the job, and run the same command to continue",
                        fmt::join(silent, ", rank "), seconds_now() - started));
    }
    sleep_until([&] { return is_complete(request); });
  }

  Message await(Tag tag) {
    std::optional<Message> message;
    sleep_until([&] { return (message = take(tag)).has_value(); });
    return *message;
  }

  /// MPI_Finalize waits for every rank, so it is entered only once all have answered.
  void dismiss(const Context& context, int exit_code) {
    for (int rank = 1; rank < size_; ++rank) post(rank, exit_tag, std::to_string(exit_code));
    const double deadline = seconds_now() + farewell_seconds;
    int silent = size_ - 1;
    sleep_until([&] {
      while (take(note_tag)) continue;
      while (take(ready_tag)) --silent;
      return silent == 0 || seconds_now() > deadline;
    });
    if (silent > 0) {
      context.warn(fmt::format("{} of {} ranks do not answer, so MPI is told to end them", silent, size_));
      abandon(exit_code);
    }
    for (int rank = 1; rank < size_; ++rank) post(rank, finalize_tag, "");
    sleep_until([&] { return all_sent(); });
  }

  int rank_ = 0;
  int size_ = 1;
  std::list<Sending> sendings_;
  std::shared_ptr<Reporter> reporter_;
  double patience_ = 0;
  std::int64_t collective_calls_ = 0;
};

}  // namespace

std::unique_ptr<Team> join_team(const Launch& launch) {
  if (launch.size == 1 || !launch.has_pmi) {
    require_joined(launch, 1);
    return std::make_unique<SoloTeam>();
  }
  // Open MPI would spend a fifth of a second on looking for networks that one node does not need.
  if (environment("OMPI_COMM_WORLD_LOCAL_SIZE") == std::to_string(launch.size))
    ::setenv("OMPI_MCA_pml", "ob1", 0);
  auto team = std::make_unique<MpiTeam>();
  if (launch.size > 1 && team->size() != launch.size) MPI_Finalize();
  require_joined(launch, team->size());
  return team;
}

}  // namespace whorl
