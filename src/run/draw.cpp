#include "run/draw.hpp"

#include "base/error.hpp"
#include "base/version.hpp"
#include "cluster/coordinator.hpp"
#include "device/painter.hpp"
#include "device/shared_work.hpp"
#include "store/store_source.hpp"

namespace whorl {

std::vector<std::shared_ptr<const PixelSource>> painters_of(const Plan& plan, const Device& device) {
  if (const auto& panes = plan.job.panes)
    return {make_atlas(plan.pattern->level_painter(device, *panes, 0), panes)};
  std::vector painters = {with_encoder(plan.pattern->painter(device), device)};
  if (plan.job.has_depth) painters.push_back(with_encoder(plan.pattern->depth_painter(device), device));
  return painters;
}

PlannedOriginal::PlannedOriginal(Context context, const Plan& plan, OpenDevices open_devices,
                                 const std::optional<Store>& store)
    : context_(std::move(context)), plan_(plan), open_devices_(std::move(open_devices)) {
  shape = plan.job.shape;
  has_depths = plan.job.has_depth;
  panes = plan.job.panes;
  if (store) image_ = std::make_shared<StoreSource>(*store, Content::image);
  if (store) depths_ = std::make_shared<StoreSource>(*store, Content::depth);
}

const std::vector<Device>& PlannedOriginal::devices() {
  return devices_ ? *devices_ : devices_.emplace(open_devices_());
}

const PixelSource* PlannedOriginal::painted(std::shared_ptr<const PixelSource>& kept,
                                            std::unique_ptr<PixelSource> (Pattern::*painter)(const Device&)
                                                const) {
  if (kept || devices().empty()) return kept.get();
  std::vector<std::shared_ptr<const PixelSource>> all;
  for (const Device& device : devices()) {
    try {
      all.push_back(with_encoder((*plan_.pattern.*painter)(device), device));
    } catch (const Error& error) {
      if (error.fault() != Fault::device || (all.empty() && &device == &devices().back())) throw;
      context_.warn(fmt::format("a device retires: {}", error.what()));
    }
  }
  return (kept = on_all_devices(context_, std::move(all))).get();
}

const PixelSource* PlannedOriginal::image() {
  return painted(image_, &Pattern::painter);
}

const PixelSource* PlannedOriginal::depths() {
  return painted(depths_, &Pattern::depth_painter);
}

std::shared_ptr<const PixelSource> PlannedOriginal::level(int number) {
  return devices().empty() ? nullptr : plan_.pattern->level_painter(devices().front(), *panes, number);
}

std::shared_ptr<const PixelSource> PlannedOriginal::for_a_copy(const Region& crop, PixelSize size) {
  // Smaller images are quickly drawn whole, and their copies are then exactly those of a store.
  constexpr std::int64_t least_pixels = std::int64_t{1} << 28;
  constexpr std::int64_t fineness = 4;
  const double share = static_cast<double>(fineness * size.width) / static_cast<double>(shape.size.width);
  if (crop != whole(shape.size) || crop.area() < least_pixels || share > 0.5 ||
      !plan_.pattern->can_shrink(share) || devices().empty())
    return nullptr;
  return plan_.pattern->smaller_painter(devices().front(), {fineness * size.width, fineness * size.height});
}

std::map<std::string, Bytes> PlannedOriginal::job_files() {
  return plan_.job.files(context_, build_name());
}

std::optional<Output> store_on_the_way(const Still& still, const Job& job, std::int64_t workers) {
  if (still.store) return still.store;
  const Output parts{Path(still.route.first().output.path) += ".part.whorl"};
  const bool has_one_writer = std::ranges::any_of(still.route.writers, [](const auto& writer) {
    return writer->delivery.format.has_one_writer && !writer->delivery.format.is_vector;
  });
  return (has_one_writer && workers > 1) || (is_store(parts.path) && holds_job(parts.path, job))
             ? std::optional(parts)
             : std::nullopt;
}

void draw_still(const Context& context, Team& team, const RankDevices& devices, const RenderRequest& request,
                const Still& still) {
  const std::int64_t workers = team.size() * std::ssize(devices.all);
  const bool has_store = !broadcast(team, [&] {
                            return store_on_the_way(still, request.plan.job, workers) ? "yes" : "";
                          }).empty();
  Route route = still.route;
  route.is_continuable = workers > 1;
  route.is_durable = has_store && !still.store;
  std::optional<Store> store;
  try {
    if (still.store) store = draw_store(context, team, devices, request, *still.store);
    if (route.is_durable)
      store =
          draw_part_store(context, team, devices, request, {Path(route.first().output.path) += ".part.whorl"},
                          route.first().output.if_exists == IfExists::replace);
  } catch (const SharedError&) {
    throw;
  } catch (...) {
    if (team.leads() && !route.writers.empty()) roll_call(team, false);
    throw;
  }
  if (route.writers.empty()) return;
  // Where a rank has stalled on the store, rank 0 goes on alone.
  const bool is_whole = !has_store || roll_call(team);
  if (!is_whole && !team.leads()) return;
  const auto open_devices = [&] {
    std::vector<Device> all;
    all.reserve(devices.all.size());
    for (const DeviceInfo& info : devices.all) all.push_back(devices.open(context, info));
    return all;
  };
  work_together(is_whole ? team : one_rank(), [&](Ranks& ranks) {
    PlannedOriginal original(context, request.plan, open_devices, store);
    deliver(context.with_threads(std::max(context.threads, static_cast<int>(devices.all.size()))), ranks,
            original, route, store ? "stitch" : "render");
  });
  if (route.is_durable && team.leads()) remove_store(store.value());
}

}  // namespace whorl
