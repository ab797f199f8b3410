#include "studio/views.hpp"

#include <atomic>
#include <chrono>
#include <cmath>
#include <future>

#include "base/context.hpp"
#include "base/decimal.hpp"
#include "base/scratch_folder.hpp"
#include "image/shrink.hpp"
#include "run/request.hpp"
#include "store/store_source.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

/// From one copy to the next. A view reads up to its square times the pixels that it shows.
constexpr std::int64_t level_step = 6;

class StoreSubject final : public Subject {
 public:
  StoreSubject(const Context& context, const Store& store)
      : image_(store),
        profile_(checked_profile(store)),
        built_(std::async(std::launch::async, [this, context, store] {
          const Context own = context.also_stopped_by([this] { return is_closing_.load(); });
          store.manifest.pane_kinds > 0 ? draw_levels(own, store) : build_levels(own);
        })) {}
  ~StoreSubject() override {
    is_closing_ = true;
    built_.wait();
  }

  [[nodiscard]] Json frame(const Json& request) const override {
    const PixelSize view = read_view_size(request);
    const auto width = static_cast<double>(image_.shape().size.width);
    const auto height = static_cast<double>(image_.shape().size.height);
    const double scale =
        std::min({static_cast<double>(view.width) / width, static_cast<double>(view.height) / height, 1.0});
    return {
        {"camera", describe_camera({fmt::format("{:f}", width / 2), fmt::format("{:f}", height / 2), scale})},
        {"settings", Json::object()}};
  }

  [[nodiscard]] View view(const Context& context, const Json& request) const override {
    const Camera camera = read_camera(request);
    const PixelSize size = read_view_size(request);
    const PixelSource* level = &image_;
    double step = 1;
    if (camera.scale * level_step <= 1) {
      for (const auto& smaller : levels(context)) {
        if (camera.scale * step * step_ > 1) break;
        level = smaller.get();
        step *= step_;
      }
    }
    const double scale = camera.scale * step;
    const auto axis = [&](const std::string& middle, std::int64_t room, std::int64_t pixels) {
      const double side = std::ceil(static_cast<double>(pixels) / step);
      const double start =
          Decimal::parse(middle).value().approximate() / step - static_cast<double>(room) / 2 / scale;
      const double first = std::clamp(std::floor(start), 0.0, side - 1);
      const double end = std::clamp(std::ceil(start + static_cast<double>(room) / scale), first + 1, side);
      return std::array{first, end - first, (first - start) * scale};
    };
    const auto [x, width, left] = axis(camera.x, size.width, image_.shape().size.width);
    const auto [y, height, top] = axis(camera.y, size.height, image_.shape().size.height);
    View view = reduced(context, *level,
                        {std::llround(x), std::llround(y), std::llround(width), std::llround(height)}, scale,
                        request.value("isRough", false));
    view.place = {left, top, width * scale, height * scale};
    return view;
  }

  [[nodiscard]] double readiness() const override { return readiness_; }

 private:
  /// A store of shared panes may be far too large to read, but its job draws any level at once.
  void draw_levels(const Context& context, const Store& store) {
    const Plan plan =
        plan_pattern(read_job_file(store.folder / "job.toml", render_options()), context.silent());
    if (!plan.job.panes) fail_with_damage(store, "its job.toml is altered");
    SoloTeam team;
    const Device device =
        assign_devices(context.silent(), team, read_device_choice({})).open_first(context.silent());
    step_ = plan.job.panes->side;
    for (int level = 1; level < std::ssize(plan.job.panes->levels); ++level)
      levels_.push_back(plan.pattern->level_painter(device, *plan.job.panes, level));
    readiness_ = 1;
  }

  void build_levels(const Context& context) {
    const auto reporter = share_reporter([this](double share) { readiness_ = 0.97 * share; });
    const PixelSource* last = &image_;
    for (PixelSize size = last->shape().size; std::max(size.width, size.height) > 256;
         size = last->shape().size) {
      Progress progress(levels_.empty() ? context.with_reporter(reporter) : context.silent(), "",
                        static_cast<double>(size.area()), "");
      const Reduction reduction{whole(size),
                                {ceil_div(size.width, level_step), ceil_div(size.height, level_step)},
                                level_step,
                                level_step};
      last = levels_.emplace_back(shrink(*last, reduction, scratch_.path() / "overview", progress)).get();
    }
    readiness_ = 1;
  }

  [[nodiscard]] const std::vector<std::shared_ptr<const PixelSource>>& levels(const Context& context) const {
    while (built_.wait_for(std::chrono::milliseconds(30)) != std::future_status::ready)
      context.throw_if_stopped();
    built_.get();
    return levels_;
  }

  [[nodiscard]] View reduced(const Context& context, const PixelSource& level, const Region& crop,
                             double scale, bool is_rough) const {
    if (scale >= 1) return encode_view(context, level, profile_, crop, is_rough);
    const auto side = [&](std::int64_t pixels) {
      return std::max(std::llround(static_cast<double>(pixels) * scale), 1LL);
    };
    const PixelSize size{side(crop.width), side(crop.height)};
    Progress silent(context);
    return encode_view(context,
                       *shrink(level, Reduction::to_size(crop, size), scratch_.path() / "view", silent),
                       profile_, whole(size), is_rough);
  }

  StoreSource image_;
  Bytes profile_;

  ScratchFolder scratch_;
  std::vector<std::shared_ptr<const PixelSource>> levels_;
  /// From one of them to the next.
  double step_ = level_step;
  std::atomic<double> readiness_ = 0;
  std::atomic<bool> is_closing_ = false;
  std::shared_future<void> built_;
};

}  // namespace

std::unique_ptr<Subject> make_store_subject(const Context& context, const Store& store) {
  require_finished(store);
  return std::make_unique<StoreSubject>(context, store);
}

}  // namespace whorl
