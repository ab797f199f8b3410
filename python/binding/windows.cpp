#include "python/binding/windows.hpp"

#include <unistd.h>
#include <cmath>

#include "base/check.hpp"

#include "base/context.hpp"
#include "base/pipeline.hpp"

#include "codec/image_writers.hpp"
#include "device/rank_devices.hpp"
#include "image/mapped_source.hpp"
#include "image/memory_source.hpp"
#include "patterns/planner.hpp"
#include "run/request.hpp"
#include "store/store_source.hpp"
#include "store/verify.hpp"

namespace whorl {

namespace {

/// The first call names the process that owns the drivers.
bool owns_drivers() {
  static const pid_t first_user = ::getpid();
  return ::getpid() == first_user;
}

constexpr std::int64_t smallest_level_side = 1024;

/// The same part of the pattern at a smaller size. It is drawn directly, as reducing a huge image would take
/// hours.
std::unique_ptr<PixelSource> smaller_painter(const std::shared_ptr<const Plan>& plan,
                                             const OptionValues& values, int level, PixelSize size,
                                             const Device& device) {
  const Job& job = plan->job;
  const auto as_it_is = [](const std::shared_ptr<const PixelSource>& source) {
    return mapped_source(
        {source}, source->shape(),
        [bytes = source->shape().pixel_bytes()](auto from, std::uint8_t* to, std::int64_t pixels) {
          std::copy_n(from[0], pixels * bytes, to);
        });
  };
  if (job.panes) return as_it_is(plan->pattern->level_painter(device, *job.panes, level));
  if (job.settings.contains("repeat") && plan->pattern->can_shrink(std::ldexp(1, -level)))
    return as_it_is(plan->pattern->smaller_painter(device, size));
  Camera camera = plan->camera;
  camera.scale = std::ldexp(camera.scale, -level);
  OptionValues view = OptionValues(job.settings).over(values, render_options());
  view = OptionValues(family_of(values).aim(camera, size)).over(view, render_options());
  view.set(size_option.name, fmt::format("{}x{}", size.width, size.height));
  for (const char* name : {"bleed", "snap", "depth", "repeat"}) view.erase(name);
  const auto owner = std::make_shared<std::pair<Plan, std::unique_ptr<PixelSource>>>(
      plan_pattern(view, device.context(), by_given_names(job.inputs, false)), nullptr);
  owner->second = owner->first.pattern->painter(device);
  return as_it_is({owner, owner->second.get()});
}

}  // namespace

void require_own_drivers() {
  if (!owns_drivers()) {
    fail(
        Fault::device,
        "this process was forked after Whorl had drawn, and OpenCL does not survive that; start workers with "
        "multiprocessing's 'spawn' or 'forkserver'");
  }
}

Windows::~Windows() {
  if (!is_drawn_ || !source_ || owns_drivers()) return;
  // After a fork, even giving these back would wait for the driver's threads, which are gone.
  std::ignore = source_.release();
  for (auto& reader : idle_readers_) std::ignore = reader.release();
}

const PixelSource& Windows::source(const Context& context) {
  const std::lock_guard lock(mutex_);
  if (source_) return *source_;
  // The source outlives this call, so only its making may stop with it.
  const auto opening = std::make_shared<Context>(context);
  source_ = open_({context.threads, [opening] { return opening->is_stopped(); }});
  *opening = {};
  return *source_;
}

std::unique_ptr<PixelReader> Windows::take_reader() {
  const std::lock_guard lock(mutex_);
  if (idle_readers_.empty()) return source_->open_reader();
  std::unique_ptr<PixelReader> reader = std::move(idle_readers_.back());
  idle_readers_.pop_back();
  return reader;
}

void Windows::read(const Context& context, const Region& region, std::span<std::uint8_t> target) {
  const auto stride = static_cast<std::size_t>(region.width * shape_.pixel_bytes());
  WHORL_CHECK(target.size(), ==, stride * region.height);
  WHORL_CHECK(intersection(region, whole(shape_.size)).area(), ==, region.area());
  if (is_drawn_) require_own_drivers();
  const ImageShape& own = source(context).shape();
  // A band is one launch where the source takes batches, and else one row of chunks.
  const std::int64_t rows =
      std::max(source_->pixels_per_batch() / region.width / own.chunk.height, std::int64_t{1});
  const Pieces bands(region, {shape_.size.width, rows * own.chunk.height});
  std::vector<std::unique_ptr<PixelReader>> readers(context.threads);
  const auto read_band = [&](int thread, std::int64_t step) {
    if (!readers[thread]) readers[thread] = take_reader();
    const Region band = bands[step];
    readers[thread]->expect(band);
    copy_region(*readers[thread], own, band, &target[(band.y - region.y) * stride], stride);
  };
  run_in_parallel(context, bands.count(), read_band);
  const std::lock_guard lock(mutex_);
  for (auto& reader : readers) {
    if (reader && is_drawn_) idle_readers_.push_back(std::move(reader));
  }
}

void Windows::read_points(const Context& context, std::span<const std::array<std::int64_t, 2>> points,
                          std::span<std::uint8_t> target) {
  const std::size_t bytes = shape_.pixel_bytes();
  WHORL_CHECK(target.size(), ==, bytes * points.size());
  if (is_drawn_) require_own_drivers();
  const ImageShape& own = source(context).shape();
  // A launch costs about as much as these pixels, and a store is read by its chunks.
  const Pieces boxes(whole(shape_.size), is_drawn_ ? PixelSize{128, 64} : own.chunk);
  std::map<std::int64_t, std::vector<std::size_t>> by_box;
  for (std::size_t at = 0; at < points.size(); ++at)
    by_box[boxes.index_at(points[at][0], points[at][1])].push_back(at);
  std::vector<std::vector<std::size_t>> groups;
  groups.reserve(by_box.size());
  for (auto& entry : by_box) groups.push_back(std::move(entry.second));
  std::vector<std::unique_ptr<PixelReader>> readers(context.threads);
  run_in_parallel(context, std::ssize(groups), [&](int thread, std::int64_t step) {
    if (!readers[thread]) readers[thread] = take_reader();
    const auto span_along = [&](int axis) {
      const auto [first, last] =
          std::ranges::minmax(groups[step], {}, [&](std::size_t at) { return points[at][axis]; });
      return std::pair(points[first][axis], points[last][axis] + 1 - points[first][axis]);
    };
    const Region box{span_along(0).first, span_along(1).first, span_along(0).second, span_along(1).second};
    Bytes pixels;
    const PixelView view = copy_region(*readers[thread], own, box, pixels);
    for (const std::size_t at : groups[step])
      std::copy_n(view.from(points[at][0] - box.x, points[at][1] - box.y, shape_.pixel_bytes()).data, bytes,
                  &target[at * bytes]);
  });
}

Bytes Windows::png_of(ByteView pixels, PixelSize size) const {
  const MemorySource memory({pixels.data(), static_cast<std::size_t>(size.width * shape_.pixel_bytes())},
                            shape_, size);
  return encoded_in_srgb({}, write_png, memory, profile_, {.crop = whole(size)});
}

Layered windows_of_job(const Context& context, const OptionValues& values, const GivenInputs& given) {
  const auto plan = std::make_shared<const Plan>(plan_pattern(values, context, given));
  const DeviceChoice choice = read_device_choice(values);
  const Job& job = plan->job;
  Layered all{std::make_shared<Windows>(
                  job.shape, job.profile,
                  [=](const Context& own) { return plan->pattern->painter(lone_device(own, choice)); }, true),
              nullptr, job.identity(), by_given_names(job.inputs, false), warnings_on(*plan)};
  ImageShape shape = job.shape;
  for (int level = 1; std::max(shape.size.width, shape.size.height) > smallest_level_side &&
                      (!job.panes || level < std::ssize(job.panes->levels));
       ++level) {
    shape =
        shape.with_size(job.panes ? job.panes->size_of(level)
                                  : PixelSize{ceil_div(shape.size.width, 2), ceil_div(shape.size.height, 2)});
    all.smaller.push_back(std::make_shared<Windows>(
        shape, job.profile,
        [=](const Context& own) {
          return smaller_painter(plan, values, level, shape.size, lone_device(own, choice));
        },
        true));
  }
  if (job.has_depth) {
    all.depth = std::make_shared<Windows>(
        ImageShape{job.shape.size, depth_bytes, job.shape.chunk}, Bytes(),
        [=](const Context& own) { return plan->pattern->depth_painter(lone_device(own, choice)); }, true);
  }
  return all;
}

Layered windows_of_store(const Path& folder) {
  const Store store = open_store(folder);
  require_finished(store);
  Layered all{nullptr, nullptr, {{"manifest", format_manifest(store.manifest)}}};
  for (const Content content : store.manifest.contents()) {
    (content == Content::image ? all.image : all.depth) = std::make_shared<Windows>(
        content == Content::image ? store.manifest.shape : store.manifest.shape_of(content),
        checked_profile(store),
        [=](const Context& /*context*/) { return std::make_unique<StoreSource>(store, content); }, false);
  }
  return all;
}

}  // namespace whorl
