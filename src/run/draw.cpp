#include "run/draw.hpp"

#include "base/version.hpp"
#include "deliver/deliver.hpp"
#include "deliver/vector/vector_writers.hpp"
#include "device/painter.hpp"

namespace whorl {

namespace {

void draw_on_ranks(Ranks& ranks, const Plan& plan, const Delivery& delivery, const Device& device,
                   std::int64_t copies) {
  const Context context = with_fewest_threads(device.context(), ranks);
  const auto painter = with_encoder(plan.pattern->painter(device), device);
  const auto depths =
      plan.job.has_depth ? with_encoder(plan.pattern->depth_painter(device), device) : nullptr;
  const Original original{*painter, depths.get(), [&] { return plan.job.files(context, build_name()); },
                          delivery.format == Format::zarr ? delivery.record : ""};
  if (copies > 0) {
    Forecast forecast = forecast_of(context, original, delivery, Care::quick);
    forecast.scratch_bytes += forecast.bytes * static_cast<double>(copies - 1);
    announce(context, forecast);
  }
  Progress progress(context, "render", static_cast<double>(delivery.crop.area()), "px");
  deliver(original, delivery, progress, ranks);
  progress.finish();
}

}  // namespace

std::vector<std::shared_ptr<const PixelSource>> painters_of(const Plan& plan, const Device& device) {
  if (const auto& panes = plan.job.panes)
    return {make_atlas(plan.pattern->level_painter(device, *panes, 0), panes)};
  std::vector painters = {with_encoder(plan.pattern->painter(device), device)};
  if (plan.job.has_depth) painters.push_back(with_encoder(plan.pattern->depth_painter(device), device));
  return painters;
}

void draw_image(const Plan& plan, const Delivery& delivery, const Device& device, std::int64_t copies) {
  draw_on_ranks(one_rank(), plan, delivery, device, copies);
}

void draw_image_together(Ranks& all, const Plan& plan, const Delivery& delivery, const Device& device) {
  work_together(all,
                [&](Ranks& ranks) { draw_on_ranks(ranks, plan, delivery, device, ranks.leads() ? 1 : 0); });
}

SharedLevels shared_levels(const Plan& plan, const Device& device) {
  return {*plan.job.panes,
          [&](int level) { return plan.pattern->level_painter(device, *plan.job.panes, level); }};
}

void draw_vector(const Context& context, const Plan& plan, const Delivery& delivery) {
  const VectorArt art = plan.pattern->vector_art(context);
  deliver_vector(context, art, delivery);
  context.note(fmt::format("'{}' has {} placements", delivery.output.path.string(), art.placings.size()));
}

}  // namespace whorl
