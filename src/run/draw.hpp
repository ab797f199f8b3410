#pragma once

#include "deliver/deliver.hpp"
#include "run/request.hpp"

// From a plan to its files. The collective functions share the work among all devices of all ranks.

namespace whorl {

/// One for each dataset of the job, each with the device's encoder. The plan's pattern must outlive them.
std::vector<std::shared_ptr<const PixelSource>> painters_of(const Plan& plan, const Device& device);

/// Draws an image on one device, straight into its files. `copies` of them must fit on the disk. With none,
/// nothing is estimated.
void draw_image(const Plan& plan, const Delivery& delivery, const Device& device, std::int64_t copies = 1);

/// Collective. The same for files whose parts the ranks write each by themselves.
void draw_image_together(Ranks& all, const Plan& plan, const Delivery& delivery, const Device& device);

/// Of a plan that has shared panes. The plan and the device must outlive it.
SharedLevels shared_levels(const Plan& plan, const Device& device);

/// A vector file needs no device.
void draw_vector(const Context& context, const Plan& plan, const Delivery& delivery);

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
/// and any other is drawn. Rank 0 then writes the index.
void draw_store(const Context& context, Team& team, const RankDevices& devices, const RenderRequest& request,
                const Output& output);

/// Collective. Draws an image into a store beside it and stitches that, so an interrupted job continues.
void draw_through_store(const Context& context, Team& team, const RankDevices& devices,
                        const RenderRequest& request, Delivery delivery);

/// If the folder is a store of this job whose pixels are not today's, a phrase that says why. Otherwise
/// empty.
std::string why_outdated(const Context& context, const Path& folder, const Plan& plan,
                         const RankDevices& devices);

}  // namespace whorl
