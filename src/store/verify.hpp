#pragma once

#include <ctime>
#include <functional>
#include <optional>

#include "base/context.hpp"
#include "base/ranks.hpp"
#include "store/store.hpp"

namespace whorl {

/// What `check` finds wrong with a store's file, if anything.
std::optional<std::string> problem_in(const std::function<void()>& check);

/// A line for each thing that is wrong with a shard. Every chunk is read and checked against its checksum.
std::vector<std::string> shard_problems(const Context& context, const Store& store, std::int64_t shard);

/// Collective. The same for all files of the store. Only rank 0 gets them.
std::vector<std::string> store_problems(Ranks& ranks, const Store& store, Progress& progress);

/// Refuses a store in which a shard or the index is missing or does not open. Chunks are not read, and in
/// numbered folders no shard is opened.
void require_finished(const Store& store);

/// Refuses a region whose shards are not all there.
void require_shards_in(const Store& store, const Region& region);

/// What a glance at each shard's first bytes tells.
struct ShardCensus {
  std::int64_t present = 0;
  /// Of those: shorter than they say.
  std::int64_t truncated = 0;
  /// Zero without any.
  std::time_t last_write = 0;
};
ShardCensus take_census(const Store& store);

/// The job file and the inputs, by name. Refuses any that is altered.
std::map<std::string, Bytes> checked_job_files(const Store& store);

/// The image's colour profile, checked in the same way, or nothing for sRGB.
Bytes checked_profile(const Store& store);
/// Of a store that has shared panes.
SharedPanes checked_panes(const Store& store);

/// Reports a problem together with the command that mends it.
[[noreturn]] void fail_with_damage(const Store& store, const std::string& problem);

}  // namespace whorl
