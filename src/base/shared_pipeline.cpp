#include "base/pipeline.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <future>
#include <numeric>

#include "base/host.hpp"
#include "base/integer.hpp"
#include "base/journal.hpp"
#include "base/profile.hpp"

// The steps are taken in rounds, in which each rank has a run of neighbouring ones. A rank makes its next run
// while it waits for the others' sizes, and while it writes.

namespace whorl {
namespace {

/// Of the largest run so far. Runs grow up to these.
constexpr std::int64_t run_bytes = std::int64_t{32} << 20;
constexpr std::int64_t most_steps_for_a_thread = 16;

/// For each packet, its count of blocks, then the size and the checksums of each.
std::string summary_of(std::span<const Packet> packets) {
  std::vector<std::uint64_t> words;
  for (const Packet& packet : packets) {
    words.push_back(packet.blocks.size());
    for (std::size_t index = 0; index < packet.blocks.size(); ++index)
      words.insert(words.end(), {packet.parcel(index).size,
                                 packet.checksums[index] | std::uint64_t{packet.crcs[index]} << 32});
  }
  return std::string(text_of(bytes_of(words)));
}

/// Reads one packet off the front of a summary.
void read_summary(std::string_view& summary, Packet& packet) {
  const auto next = [&] {
    std::uint64_t word = 0;
    std::memcpy(&word, summary.data(), sizeof word);
    summary.remove_prefix(sizeof word);
    return word;
  };
  packet.resize(next());
  packet.foreign_sizes.resize(packet.blocks.size());
  for (std::size_t index = 0; index < packet.blocks.size(); ++index) {
    packet.foreign_sizes[index] = next();
    const std::uint64_t both = next();
    packet.checksums[index] = static_cast<std::uint32_t>(both);
    packet.crcs[index] = both >> 32;
  }
}

struct Round {
  std::int64_t first = 0;
  /// Steps for each rank.
  std::int64_t run = 0;
  std::vector<Packet> own;
  /// It comes last, so that a round which is dropped first waits for it.
  std::future<void> making;
};

void share_steps(const Context& context, Ranks& ranks, std::int64_t count, const Producer& produce,
                 const Consumer& consume) {
  if (ranks.size() == 1) return run_pipeline(context, count, produce, consume);
  const std::int64_t threads = agree_on_least(ranks.forgetful(), context.threads);
  const auto start = [&](Round& round, std::int64_t first, std::int64_t longest) {
    round.first = first;
    round.run = std::min(longest, ceil_div(std::max<std::int64_t>(count - first, 0), ranks.size()));
    const std::int64_t mine = first + ranks.rank() * round.run;
    round.own.resize(std::clamp<std::int64_t>(count - mine, 0, round.run));
    // Where no thread can start, it runs when it is waited for.
    round.making = std::async(std::launch::async | std::launch::deferred, [&, mine, own = &round.own] {
      run_in_parallel(context, std::ssize(*own),
                      [&](int thread, std::int64_t index) { produce(thread, mine + index, (*own)[index]); });
    });
  };
  std::array<Round, 2> rounds;
  std::int64_t longest = threads;
  std::int64_t largest_packet = 1;
  Packet foreign;
  start(rounds[0], 0, longest);
  for (std::size_t number = 0; rounds[number % 2].first < count; ++number) {
    Round& round = rounds[number % 2];
    round.making.get();
    start(rounds[(number + 1) % 2], round.first + round.run * ranks.size(), longest);
    const std::vector<std::string> summaries = ranks.all_gather(summary_of(round.own));
    for (int rank = 0; rank < ranks.size(); ++rank) {
      const double started = seconds_now();
      std::string_view summary = summaries[rank];
      for (std::int64_t index = 0; !summary.empty(); ++index) {
        read_summary(summary, foreign);
        const std::size_t bytes =
            std::accumulate(foreign.foreign_sizes.begin(), foreign.foreign_sizes.end(), std::size_t{0});
        largest_packet = std::max(largest_packet, static_cast<std::int64_t>(bytes));
        consume(round.first + rank * round.run + index, rank == ranks.rank() ? round.own[index] : foreign);
      }
      if (rank != ranks.rank())
        tally(Tally::nanoseconds_following, std::llround((seconds_now() - started) * 1e9));
    }
    longest = threads * std::clamp<std::int64_t>(std::min(2 * longest, run_bytes / largest_packet) / threads,
                                                 1, most_steps_for_a_thread);
  }
}

}  // namespace

void run_pipeline(const Context& context, Ranks& ranks, std::int64_t count, const Producer& produce,
                  const Consumer& consume) {
  Journal* journal = ranks.journal();
  if (journal == nullptr) return share_steps(context, ranks, count, produce, consume);
  std::int64_t kept = 0;
  for (Packet earlier; kept < count; ++kept) {
    const std::optional<std::string> entry = journal->recall();
    if (!entry) break;
    std::string_view summary = *entry;
    read_summary(summary, earlier);
    consume(kept, earlier);
  }
  share_steps(
      context, ranks, count - kept,
      [&](int thread, std::int64_t step, Packet& packet) {
        produce(thread, kept + step, packet);
        std::ranges::transform(packet.blocks, packet.crcs.begin(),
                               [](const Bytes& block) { return crc32_of(block); });
      },
      [&](std::int64_t step, const Packet& packet) {
        consume(kept + step, packet);
        journal->add(summary_of({&packet, 1}));
      });
}

}  // namespace whorl
