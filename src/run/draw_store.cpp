#include <mutex>

#include "base/error.hpp"
#include "base/profile.hpp"
#include "base/text.hpp"
#include "cluster/coordinator.hpp"
#include "deliver/deliver.hpp"
#include "deliver/stitch.hpp"
#include "run/draw.hpp"
#include "store/index.hpp"
#include "store/shard.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

/// A job's painters on one device. They are built when they are first needed, so a bad device only retires.
class DevicePainters {
 public:
  DevicePainters(RankDevices devices, DeviceInfo info, Plan plan)
      : devices_(std::move(devices)), info_(std::move(info)), plan_(std::move(plan)) {}

  /// A GPU has two, so that it paints for one while the other writes, or waits for its next unit.
  [[nodiscard]] int workers() const { return info_.works_beside_host() ? 2 : 1; }
  [[nodiscard]] int threads_of_a_worker(const Context& context) const {
    return std::max(context.threads / static_cast<int>(devices_.all.size()) / workers(), 1);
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
  std::mutex mutex_;
  std::vector<std::shared_ptr<const PixelSource>> painters_;
};

/// A failure does not count if a twin of this job has finished first, and swept the draft away.
void unless_a_twin_was_first(const Context& context, const Store& store, std::int64_t shard,
                             const std::function<void()>& step) {
  try {
    step();
  } catch (const Error& error) {
    if (error.fault() != Fault::data) throw;
    require_unreplaced(store);
    if (!shard_problems(context, store, shard).empty()) throw;
  }
}

Worker shard_worker(const Store& store, const std::shared_ptr<DevicePainters>& painters) {
  // The writer's painters must outlive it.
  struct Tools {
    std::shared_ptr<DevicePainters> painters;
    std::optional<ShardWriter> writer{};
  };
  return
      [store, tools = std::make_shared<Tools>(Tools{painters})](const Context& context, std::int64_t shard) {
        if (shard_problems(context, store, shard).empty()) return UnitResult{true};

        if (!tools->writer) {
          tools->writer.emplace(store, tools->painters->all(context),
                                context.with_threads(tools->painters->threads_of_a_worker(context)));
          // That can take so long that the store is finished and swept, and a draft would stay in it.
          if (shard_problems(context, store, shard).empty()) return UnitResult{true};
        }
        std::shared_ptr<Draft> draft;
        unless_a_twin_was_first(context, store, shard, [&] { draft = tools->writer->write(shard); });
        if (!draft) return UnitResult();
        return UnitResult{false, [store, shard, draft] {
                            // A shard that is drawn is worth keeping, so this does not stop.
                            const Context context;
                            const StageTimer timer(Stage::write);
                            unless_a_twin_was_first(context, store, shard, [&] { draft->publish_durably(); });
                          }};
      };
}

/// Zero if the device fails. Its worker will meet the failure again, and report it.
std::uint64_t estimate_on(const Context& context, DevicePainters& painters, Compression compression) {
  try {
    std::uint64_t bytes = 0;
    for (const auto& painter : painters.all(context)) bytes += estimate_bytes(*painter, compression);
    return bytes;
  } catch (const Error& error) {
    if (error.fault() != Fault::device) throw;
    return 0;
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
    const std::uint64_t bytes = estimate_on(context, painters, options.compression);
    const std::uint64_t freed = is_store(output.path) ? folder_bytes(output.path) : 0;
    if (bytes * copies > freed) require_free_space(folder_of(output.path), bytes * copies - freed);
    if (bytes > 0)
      context.note(fmt::format("'{}' will take about {}", output.path.string(), format_bytes(bytes)));
    return create_store(context, output.path, job, options, output.if_exists);
  }
  Store store = continue_store(context, output.path, job);
  const std::int64_t count = store.manifest.shards().count();
  const std::int64_t present = store.shards_present();
  context.note(
      fmt::format("continuing '{}', which has {} of {} shards", output.path.string(), present, count));
  if (present < count) {
    withdraw_index(store);
    const std::uint64_t per_shard = estimate_on(context, painters, store.manifest.compression) / count;
    require_free_space(output.path, per_shard * (count * copies - present));
  }
  return store;
}

void finish_store(const Context& context, const Store& store) {
  if (problem_in([&] { check_index(store); })) {
    const auto problem = problem_in([&] { change_store(store, [&] { write_index(context, store); }); });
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
    painters.push_back(std::make_shared<DevicePainters>(devices, info, plan));

  // Ranks take the manifest from rank 0: a network file system may be slow to show them the file.
  const std::string manifest = broadcast(team, [&] {
    return format_manifest(
        start_store(context, *painters.front(), plan.job, output, request.store, copies).manifest);
  });
  Store store{output.path, parse_manifest(manifest, output.path)};
  if (const auto& groundwork = plan.job.groundwork; groundwork && team.size() > 1) {
    const std::string result =
        broadcast(team, [&] { return std::string(text_of(*groundwork->result(context))); });
    groundwork->adopt({result.begin(), result.end()});
  }

  std::vector<Worker> workers;
  for (const int second : {0, 1}) {
    for (const auto& each : painters) {
      if (second < each->workers()) workers.push_back(shard_worker(store, each));
    }
  }
  painters.clear();
  const Pieces shards = store.manifest.shards();
  Progress progress(context, "render", static_cast<double>(store.manifest.stored_shape().size.area()), "px");
  std::int64_t kept_count = 0;
  const Units units{shards.count(), devices.choice.patience, [&](std::int64_t shard, bool kept) {
                      const auto area = static_cast<double>(shards[shard].area());
                      kept ? progress.skip(area) : progress.advance(area);
                      kept_count += kept ? 1 : 0;
                    }};
  try {
    run_units(context, team, units, std::move(workers));
  } catch (const SharedError& error) {
    if (error.fault() != Fault::stopped) throw;
    throw SharedError(
        Fault::stopped,
        fmt::format(
            "stopped by a signal with {} of {} shards kept in '{}'; run the same command{} to continue",
            store.shards_present(), shards.count(), store.folder.string(),
            output.if_exists == IfExists::replace ? " without --overwrite" : ""));
  }
  if (!team.leads()) return store;
  finish_store(context, store);
  if (kept_count < shards.count()) progress.finish();
  if (kept_count > 0)
    context.note(fmt::format("kept {} shards, drew {}", kept_count, shards.count() - kept_count));
  return store;
}

}  // namespace

void draw_store(const Context& context, Team& team, const RankDevices& devices, const RenderRequest& request,
                const Output& output) {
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
  if (name.empty()) return;
  const bool is_beside = name.ends_with(beside.path.filename().string());
  const Store store = complete_store(context, team, devices, request, is_beside ? beside : output, 1);
  if (is_beside && team.leads()) replace_store(output.path, store);
}

void draw_through_store(const Context& context, Team& team, const RankDevices& devices,
                        const RenderRequest& request, Delivery delivery) {
  const Output parts{Path(delivery.output.path) += ".part.whorl", IfExists::refuse};
  broadcast(team, [&] {
    if (!is_store(parts.path)) return "";
    const std::string why = why_outdated(context, parts.path, request.plan, devices);
    if (!why.empty()) context.warn(fmt::format("'{}' is drawn anew, as {}", parts.path.string(), why));
    if (!why.empty() ||
        (delivery.output.if_exists == IfExists::replace && !holds_job(parts.path, request.plan.job)))
      remove_at_once(parts.path);
    return "";
  });
  Store store;
  try {
    store = complete_store(context, team, devices, request, parts, 2);
  } catch (const SharedError&) {
    throw;
  } catch (...) {
    if (team.leads()) roll_call(team, false);
    throw;
  }
  // Where a rank has stalled, rank 0 stitches alone.
  const bool is_whole = roll_call(team);
  if (!is_whole && !team.leads()) return;
  delivery.is_durable = true;
  deliver_store(context, is_whole ? team : one_rank(), store, delivery);
  if (team.leads()) remove_store(store);
}

}  // namespace whorl
