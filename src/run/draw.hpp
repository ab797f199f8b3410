#pragma once

#include "deliver/route.hpp"
#include "run/request.hpp"

// From a plan to its files. The collective functions share the work among all devices of all ranks.

namespace whorl {

/// One for each dataset of the job, each with the device's encoder. The plan's pattern must outlive them.
std::vector<std::shared_ptr<const PixelSource>> painters_of(const Plan& plan, const Device& device);

/// A plan's pixels, from some devices, or from a store that has them. The plan must outlive it.
class PlannedOriginal final : public Original {
 public:
  using OpenDevices = std::function<std::vector<Device>()>;

  PlannedOriginal(Context context, const Plan& plan, OpenDevices open_devices,
                  const std::optional<Store>& store = {});
  PlannedOriginal(const Plan& plan, const Device& device)
      : PlannedOriginal(device.context(), plan, [=] { return std::vector{device}; }) {}

  const PixelSource* image() override;
  const PixelSource* depths() override;
  std::shared_ptr<const PixelSource> level(int number) override;
  std::shared_ptr<const PixelSource> for_a_copy(const Region& crop, PixelSize size) override;
  std::map<std::string, Bytes> job_files() override;
  VectorArt vector_art() override { return plan_.pattern->vector_art(context_); }

 private:
  const std::vector<Device>& devices();
  const PixelSource* painted(std::shared_ptr<const PixelSource>& kept,
                             std::unique_ptr<PixelSource> (Pattern::*painter)(const Device&) const);

  Context context_;
  const Plan& plan_;
  OpenDevices open_devices_;
  std::optional<std::vector<Device>> devices_;
  std::shared_ptr<const PixelSource> image_;
  std::shared_ptr<const PixelSource> depths_;
};

/// The store that a still's files are made of, if any: the one that is asked for, or one that lasts only
/// until they are. `workers` counts the devices of all ranks.
std::optional<Output> store_on_the_way(const Still& still, const Job& job, std::int64_t workers);

/// Collective.
void draw_still(const Context& context, Team& team, const RankDevices& devices, const RenderRequest& request,
                const Still& still);

/// What a new store needs, or what is left of one that is continued. There is a painter for each dataset, or
/// none at all.
Forecast forecast_store(const std::vector<std::shared_ptr<const PixelSource>>& painters, const Job& job,
                        const Output& output, const StoreOptions& options, Care care);

/// What --dry-run does, for so many ranks. It needs no device.
void plan_dry_run(const Context& context, const RenderRequest& request, int ranks);

/// Collective. A unit is a frame, or a scene of a film. Those that an earlier run has made are kept.
void draw_frames(const Context& context, Team& team, const RankDevices& devices, const Frames& frames);

/// Encodes some frames of a film into a file.
void draw_scene(const Frames& frames, const Device& device, std::int64_t first, std::int64_t count,
                const Path& path);

/// Collective. Makes the store or continues it, with a unit for each run of shards: a sound shard is kept,
/// and any other is drawn. Rank 0 then writes the index. Returns the store, unless an outdated one stays as
/// it is.
std::optional<Store> draw_store(const Context& context, Team& team, const RankDevices& devices,
                                const RenderRequest& request, const Output& output);

/// Collective. The same for a store that is no output, and so may be drawn anew.
Store draw_part_store(const Context& context, Team& team, const RankDevices& devices,
                      const RenderRequest& request, const Output& parts, bool may_replace);

/// If the folder is a store of this job whose pixels are not today's, a phrase that says why. Otherwise
/// empty.
std::string why_outdated(const Context& context, const Path& folder, const Plan& plan,
                         const RankDevices& devices);

}  // namespace whorl
