#include <mutex>
#include <numeric>
#include <utility>

#include "base/error.hpp"
#include "base/host.hpp"
#include "base/profile.hpp"
#include "base/text.hpp"
#include "cluster/coordinator.hpp"
#include "run/draw.hpp"
#include "store/heartbeat.hpp"
#include "store/index.hpp"
#include "store/shard.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

/// A job's painters on one device. They are built when they are first needed, so a bad device only retires.
class DevicePainters {
 public:
  DevicePainters(const Context& context, RankDevices devices, DeviceInfo info, Plan plan)
      : devices_(std::move(devices)),
        info_(std::move(info)),
        plan_(std::move(plan)),
        workers_(info_.feeding_threads(context.threads / static_cast<int>(devices_.all.size()) / 2)) {}

  [[nodiscard]] int workers() const { return workers_; }
  [[nodiscard]] int threads_of_a_worker(const Context& context) const {
    return std::max(context.threads / static_cast<int>(devices_.all.size()) / workers(), 1);
  }

  /// How many of a store's shards fill one of its batches.
  [[nodiscard]] std::int64_t shards_per_batch(const Manifest& manifest) const {
    // Each is an open file.
    constexpr std::int64_t most = 8;
    if (!info_.works_beside_host()) return 1;
    return std::min(info_.batch_bytes() / (manifest.shard.area() * manifest.shape.pixel_bytes()), most);
  }

  /// Any thread may ask.
  const std::vector<std::shared_ptr<const PixelSource>>& all(const Context& context) {
    const std::lock_guard lock(mutex_);
    if (painters_.empty()) painters_ = painters_of(plan_, devices_.open(context, info_));
    return painters_;
  }

 private:
  RankDevices devices_;
  DeviceInfo info_;
  Plan plan_;
  /// A GPU has several, so that it paints for one while the others write, or wait for their next units.
  int workers_;
  std::mutex mutex_;
  std::vector<std::shared_ptr<const PixelSource>> painters_;
};

using Shards = std::vector<std::int64_t>;

/// A unit is a run of shards, so that a GPU's batch need not end where a shard does.
struct ShardRuns {
  std::int64_t shards = 0;
  std::int64_t length = 1;

  [[nodiscard]] std::int64_t count() const { return ceil_div(shards, length); }
  Shards operator[](std::int64_t unit) const {
    Shards run(std::min(length, shards - unit * length));
    std::iota(run.begin(), run.end(), unit * length);
    return run;
  }
};

/// Collective. The longest that suit every device, and leave each worker a few units.
ShardRuns shard_runs(Team& team, const Manifest& manifest,
                     const std::vector<std::shared_ptr<DevicePainters>>& painters) {
  const std::int64_t shards = manifest.shards().count();
  std::int64_t length = shards;
  for (const auto& each : painters)
    length = std::min({length, each->shards_per_batch(manifest),
                       shards / (std::ssize(painters) * team.size() * each->workers() * 2)});
  for (const std::string& wish : team.all_gather(std::to_string(length)))
    length = std::min<std::int64_t>(length, std::stoll(wish));
  return {shards, std::max<std::int64_t>(length, 1)};
}

Shards unsound_shards(const Context& context, const Store& store, Shards shards) {
  std::erase_if(shards, [&](std::int64_t shard) { return shard_problems(context, store, shard).empty(); });
  return shards;
}

/// A failure does not count if a twin of this job has finished first, and swept the drafts away.
void unless_a_twin_was_first(const Context& context, const Store& store, const Shards& shards,
                             const std::function<void()>& step) {
  try {
    step();
  } catch (const Error& error) {
    if (error.fault() != Fault::data) throw;
    require_unreplaced(store);
    if (!unsound_shards(context, store, shards).empty()) throw;
  }
}

Worker shard_worker(const Store& store, ShardRuns runs, const std::shared_ptr<DevicePainters>& painters) {
  // The writer's painters must outlive it.
  struct Tools {
    std::shared_ptr<DevicePainters> painters;
    std::optional<ShardWriter> writer{};
  };
  return [store, runs, tools = std::make_shared<Tools>(Tools{painters})](const Context& context,
                                                                         std::int64_t unit) {
    Shards shards = unsound_shards(context, store, runs[unit]);
    if (!shards.empty() && !tools->writer) {
      tools->writer.emplace(store, tools->painters->all(context),
                            context.with_threads(tools->painters->threads_of_a_worker(context)));
      // That can take so long that the store is finished and swept, and a draft would stay in it.
      shards = unsound_shards(context, store, shards);
    }
    UnitResult result{std::ssize(runs[unit]) - std::ssize(shards)};
    std::vector<std::shared_ptr<Draft>> drafts;
    if (!shards.empty())
      unless_a_twin_was_first(context, store, shards, [&] { drafts = tools->writer->write(shards); });
    if (drafts.empty()) return result;
    result.settle = [store, shards, drafts] {
      const StageTimer timer(Stage::write);
      // A shard that is drawn is worth keeping, so this does not stop.
      unless_a_twin_was_first(Context(), store, shards, [&] {
        for (const auto& draft : drafts) draft->publish_durably();
      });
    };
    return result;
  };
}

/// `copies` of the store must fit on the disk.
void announce_store(const Context& context, DevicePainters& painters, const Job& job, const Output& output,
                    const StoreOptions& options, int copies) {
  try {
    Forecast forecast = forecast_store(painters.all(context), job, output, options, Care::quick);
    forecast.scratch_bytes = (forecast.bytes + forecast.kept_bytes) * (copies - 1);
    announce(context, {forecast});
  } catch (const Error& error) {
    // The device's worker will meet the failure again, and report it.
    if (error.fault() != Fault::device) throw;
  }
}

/// Readers take a store with an index for complete. Only rank 0 touches the index, since NFS would let
/// another node remember it as missing.
void withdraw_index(const Store& store) {
  change_store(store, [&] { remove_index(store); });
}

Store start_store(const Context& context, DevicePainters& painters, const Job& job, const Output& output,
                  const StoreOptions& options, int copies) {
  if (!can_continue(output.path, job, output.if_exists)) {
    announce_store(context, painters, job, output, options, copies);
    return create_store(context, output.path, job, options, output.if_exists);
  }
  Store store = continue_store(context, output.path, job);
  const std::int64_t count = store.manifest.shards().count();
  const std::int64_t present = store.shards_present();
  context.note(
      fmt::format("continuing '{}', which has {} of {} shards", output.path.string(), present, count));
  if (present < count) {
    withdraw_index(store);
    announce_store(context, painters, job, output, options, copies);
  }
  return store;
}

void finish_store(const Context& context, const Store& store, const Coordinates& coordinates) {
  if (problem_in([&] { check_index(store); })) {
    const auto problem =
        problem_in([&] { change_store(store, [&] { write_index(context, store, coordinates); }); });
    // As with a shard, a twin may have been first.
    if (problem && problem_in([&] { check_index(store); })) throw Error(Fault::data, *problem);
  }
  sweep_store(store);
}

/// Collective. `copies` of its size must fit on the disk.
Store complete_store(const Context& context, Team& team, const RankDevices& devices,
                     const RenderRequest& request, const Output& output, int copies) {
  const Plan& plan = request.plan;
  std::vector<std::shared_ptr<DevicePainters>> painters;
  painters.reserve(devices.all.size());
  for (const DeviceInfo& info : devices.all)
    painters.push_back(std::make_shared<DevicePainters>(context, devices, info, plan));

  // Ranks take the manifest from rank 0: a network file system may be slow to show them the file.
  const std::string manifest = broadcast(team, [&] {
    return format_manifest(
        start_store(context, *painters.front(), plan.job, output, request.store, copies).manifest);
  });
  Store store{output.path, parse_manifest(manifest, output.path)};
  // NFS may remember that the store was missing.
  is_present(store.folder);
  if (const auto& groundwork = plan.job.groundwork; groundwork && team.size() > 1) {
    const std::string result =
        broadcast(team, [&] { return std::string(text_of(*groundwork->result(context))); });
    groundwork->adopt({result.begin(), result.end()});
  }

  const ShardRuns runs = shard_runs(team, store.manifest, painters);
  std::vector<Worker> workers;
  for (int turn = 0; turn < most_feeding_threads; ++turn) {
    for (const auto& each : painters) {
      if (turn < each->workers()) workers.push_back(shard_worker(store, runs, each));
    }
  }
  painters.clear();
  const Pieces shards = store.manifest.shards();
  Progress progress(context, "render", static_cast<double>(store.manifest.stored_shape().size.area()), "px");
  std::int64_t kept_count = 0;
  std::optional<Heartbeat> heartbeat;
  if (team.leads()) heartbeat.emplace(store.folder, team.size());
  const Units units{runs.count(), devices.choice.patience,
                    [&](std::int64_t unit, std::int64_t kept) {
                      // Only their count is known, so the first of a run stand for those that were kept.
                      for (const std::int64_t shard : runs[unit]) {
                        const auto area = static_cast<double>(shards[shard].area());
                        shard % runs.length < kept ? progress.skip(area) : progress.advance(area);
                      }
                      kept_count += kept;
                    },
                    [&] { heartbeat->beat(progress.task()); }};
  std::string advice = fmt::format("; run the same command{} to continue",
                                   output.if_exists == IfExists::replace ? " without --overwrite" : "");
  // Once that mpirun is signalled, it passes on nothing that its ranks say.
  if (is_under_prrte() && team.leads())
    context.note("note: a job that is stopped keeps its shards" + std::exchange(advice, ""));
  try {
    run_units(context, team, units, std::move(workers));
  } catch (const SharedError& error) {
    if (error.fault() != Fault::stopped) throw;
    throw SharedError(Fault::stopped,
                      fmt::format("stopped by a signal with {} of {} shards kept in '{}'{}",
                                  store.shards_present(), shards.count(), store.folder.string(), advice));
  }
  if (!team.leads()) return store;
  heartbeat.reset();
  finish_store(context, store, plan.job.coordinates);
  if (kept_count < shards.count()) progress.finish();
  if (kept_count > 0)
    context.note(fmt::format("kept {} shards, drew {}", kept_count, shards.count() - kept_count));
  return store;
}

}  // namespace

std::optional<Store> draw_store(const Context& context, Team& team, const RankDevices& devices,
                                const RenderRequest& request, const Output& output) {
  // Where the store is outdated, a new one grows here, and is continued like any other.
  Output beside{Path(output.path) += ".new.whorl", IfExists::refuse};
  const std::string name = broadcast(team, [&]() -> std::string {
    const std::string why =
        output.if_exists == IfExists::refuse ? why_outdated(context, output.path, request.plan, devices) : "";
    if (why.empty()) return output.path;
    const Store store = open_store(output.path);
    Progress checking(context);
    if (!problem_in([&] { require_finished(store); }) &&
        store_problems(one_rank(), store, checking).empty()) {
      context.warn(fmt::format(
          "'{}' is finished, and stays as Whorl {} drew it, although {}; add --overwrite to draw it anew",
          output.path.string(), store.manifest.version, why));
      return "";
    }
    context.warn(
        fmt::format("Whorl {} began '{}', and it cannot be continued, as {}; all of it is drawn anew in "
                    "'{}', which then takes its place",
                    store.manifest.version, output.path.string(), why, beside.path.string()));
    return beside.path;
  });
  if (name.empty()) return std::nullopt;
  const bool is_beside = name.ends_with(beside.path.filename().string());
  const Store store = complete_store(context, team, devices, request, is_beside ? beside : output, 1);
  if (is_beside && team.leads()) replace_store(context, output.path, store);
  return Store{output.path, store.manifest};
}

Store draw_part_store(const Context& context, Team& team, const RankDevices& devices,
                      const RenderRequest& request, const Output& parts, bool may_replace) {
  broadcast(team, [&] {
    if (!is_store(parts.path)) return "";
    const std::string why = why_outdated(context, parts.path, request.plan, devices);
    if (!why.empty()) context.warn(fmt::format("'{}' is drawn anew, as {}", parts.path.string(), why));
    if (!why.empty() || (may_replace && !holds_job(parts.path, request.plan.job))) remove_at_once(parts.path);
    return "";
  });
  return complete_store(context, team, devices, request, parts, 2);
}

}  // namespace whorl
