#include "studio/views.hpp"

#include "base/context.hpp"
#include "base/error.hpp"

#include "codec/image_writers.hpp"
#include "job/canvas.hpp"

namespace whorl {
namespace {

/// Each view draws its SVGs anew, and must follow the hand.
constexpr int longest_svg_side_in_a_view = 2048;

class PatternSubject final : public Subject {
 public:
  PatternSubject(const Uploads& uploads, Device device) : uploads_(uploads), device_(std::move(device)) {}

  [[nodiscard]] Json frame(const Json& request) const override {
    Scene scene = read_scene(request, uploads_);
    const PixelSize size = read_view_size(request);
    scene.settings[size_option.name] = fmt::format("{}x{}", size.width, size.height);
    const Plan plan = plan_pattern(scene.settings, device_.context(), scene.given,
                                   {.longest_side = longest_svg_side_in_a_view});
    return {{"camera", describe_camera(plan.camera)},
            {"settings", control_settings(scene.settings, plan.job)}};
  }

  [[nodiscard]] View view(const Context& context, const Json& request) const override {
    Scene scene = read_scene(request, uploads_);
    scene.aim(read_camera(request), read_view_size(request));
    const Plan plan =
        plan_pattern(scene.settings, context, scene.given, {.longest_side = longest_svg_side_in_a_view});
    context.throw_if_stopped();
    return encode_view(context, *plan.pattern->painter(device_.in(context)), plan.job.profile,
                       whole(plan.job.shape.size), request.value("isRough", false));
  }

 private:
  const Uploads& uploads_;
  Device device_;
};

}  // namespace

View encode_view(const Context& context, const PixelSource& image, const Bytes& profile, const Region& crop,
                 bool is_rough) {
  const bool is_jpeg = is_rough && !image.shape().has_alpha() && image.shape().bits == 8;
  return {encoded_in_srgb(context, is_jpeg ? write_jpeg : write_png, image, profile,
                          {.crop = crop, .quality = 80, .halves_chroma = true}),
          is_jpeg ? "image/jpeg" : "image/png",
          {0, 0, static_cast<double>(crop.width), static_cast<double>(crop.height)}};
}

std::unique_ptr<Subject> make_pattern_subject(const Uploads& uploads, const Device& device) {
  return std::make_unique<PatternSubject>(uploads, device);
}

std::string probe_scene(const Json& request, const Uploads& uploads) {
  const Settings settings = read_scene(request, uploads).settings;
  const Family& family = family_of(settings);
  if (family.probe == nullptr) fail(Fault::usage, "this pattern has no stacks to list");
  const Camera point = read_camera(request);

  std::string text;
  TextSink out([&](const std::string& piece) { text += piece; });
  family.probe(settings, point, out);
  out.flush();
  return text;
}

}  // namespace whorl
