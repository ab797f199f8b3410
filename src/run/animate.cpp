#include "run/animate.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "cluster/units.hpp"
#include "geometry/decimal.hpp"
#include "image/picture_motion.hpp"
#include "run/crew.hpp"
#include "run/families.hpp"
#include "run/preflight.hpp"
#include "scene/input_picture.hpp"
#include "stitch/deliver.hpp"

namespace whorl {
namespace {

constexpr std::int64_t max_frames = 100000;

struct Animation {
  Settings settings;
  Output output;
  std::int64_t frames = 0;
  /// Over all frames, so that the one after the last would complete it.
  Motion motion;
  InputPicture prototile;
  /// A frame's file name is these around its number.
  std::string before;
  std::string after;
  int digits = 0;

  [[nodiscard]] Path path_with(const std::string& number) const {
    return output.path.parent_path() / (before + number + after);
  }
  [[nodiscard]] Path path_of(std::int64_t frame) const {
    return path_with(fmt::format("{:0{}}", frame, digits));
  }
  [[nodiscard]] Plan plan_of(std::int64_t frame) const {
    const double time = static_cast<double>(frame) / static_cast<double>(frames);
    Plan plan = plan_pattern(settings, moved(prototile.picture, {motion.across * time, motion.down * time,
                                                                 motion.degrees * time}));
    plan.job.inputs["prototile"] = {prototile.file};
    for (const Option& option : animation_options()) {
      if (const auto value = setting(settings, option.name)) plan.job.settings[option.name] = *value;
    }
    return plan;
  }
  [[nodiscard]] Delivery delivery_of(std::int64_t frame, const Job& job) const {
    // A stalled frame may be drawn twice.
    return plan_delivery(settings, {path_of(frame), IfExists::replace, output.compression, true}, job.shape,
                         job.identity());
  }
};

double bounded(const Decimal& number, std::string_view option) {
  if (std::abs(number.approximate()) > 1e6)
    fail(Fault::usage, "--{} is too large; stay within a million", option);
  return number.approximate();
}

Motion motion_of(const Settings& settings) {
  const PatternPoint move = parse_pattern_point(setting(settings, "move").value_or("0,0"), "move");
  const std::string text = setting(settings, "turn").value_or(settings.contains("move") ? "0" : "360");
  const auto turn = Decimal::parse(text);
  if (!turn) fail(Fault::usage, "--turn is '{}'; use a number of degrees, such as 360", text);
  return {bounded(move.x, "move"), bounded(move.y, "move"), bounded(*turn, "turn")};
}

/// The number goes where the name has %d or %04d, as for ffmpeg, and else before the extension.
void place_number(Animation& animation) {
  const std::string name = animation.output.path.filename().string();
  const std::size_t start = name.find('%');
  const std::size_t end =
      start == std::string::npos ? start : name.find_first_not_of("0123456789", start + 1);
  if (end != std::string::npos && name[end] == 'd' && end - start <= 3) {
    animation.before = name.substr(0, start);
    animation.after = name.substr(end + 1);
    animation.digits = std::max(std::stoi("0" + name.substr(start + 1, end - start - 1)), 1);
  } else {
    animation.before = animation.output.path.stem().string() + "-";
    animation.after = animation.output.path.extension().string();
    animation.digits = animation.frames > 10000 ? 5 : 4;
  }
}

Animation read_animation(const Settings& settings, const GivenInputs& given) {
  refuse_settings(settings, {"show", "depth", "panels", "dry-run"}, "with --frames");
  Animation animation{settings,
                      read_output(settings, "frame.png"),
                      integer_setting(settings, "frames", 1, max_frames).value(),
                      motion_of(settings),
                      load_prototile(settings, given),
                      "",
                      "",
                      0};
  const std::optional<Format> format = format_named_by(animation.output.path);
  if (format != Format::png && format != Format::tiff && format != Format::jpeg) {
    fail(Fault::usage, "frames are images, which '{}' is not; end the name in .png, .tif or .jpg",
         animation.output.path.string());
  }
  place_number(animation);
  return animation;
}

void check_targets(const Animation& animation) {
  require_writable_target(animation.path_of(0), animation.output.if_exists);
  for (std::int64_t frame = 1; frame < animation.frames; ++frame)
    require_free_name(animation.path_of(frame), animation.output.if_exists);
}

Worker frame_painter(const std::shared_ptr<const Animation>& animation, const Crew& crew,
                     const DeviceInfo& info) {
  return [=, device = std::optional<Device>()](std::int64_t frame, const CancelCheck& check) mutable {
    if (!device) device = crew.open(info);
    const Plan plan = animation->plan_of(frame);
    const std::unique_ptr<PixelSource> painter = plan.painter_on(*device);
    const Delivery delivery = animation->delivery_of(frame, plan.job);
    if (frame == 0) announce(*painter, delivery, animation->frames);
    check();
    Progress silent;
    deliver({*painter}, delivery, crew.threads, silent);
    return UnitResult::made;
  };
}

}  // namespace

const Options& animation_options() {
  static const Options options = {
      {"frames", "N", "Write N numbered images while the picture moves inside the prototile"},
      {"move", "X,Y", "How far it slides over all frames, in its own widths and heights"},
      {"turn", "DEGREES", "How far it turns over all frames (default: 360, or 0 with --move)"}};
  return options;
}

void animate(Team& team, const Settings& settings, const GivenInputs& given) {
  std::shared_ptr<const Animation> animation;
  Settings shared;
  agree(team, [&] {
    animation = std::make_shared<const Animation>(read_animation(settings, given));
    const Job first = animation->plan_of(0).job;
    shared["record"] = animation->delivery_of(0, first).record;
    if (team.leads()) check_targets(*animation);
  });
  const Output& output = animation->output;
  shared["output"] = output.path.filename().string();
  require_same_settings(team, shared);
  require_shared_folder(team, folder_of(output.path));

  const Crew crew = muster(team, settings, output);
  std::vector<Worker> workers;
  workers.reserve(crew.devices.size());
  for (const DeviceInfo& device : crew.devices) workers.push_back(frame_painter(animation, crew, device));
  Progress progress("render", static_cast<double>(animation->frames), "frames",
                    output.quiet || !team.leads());
  run_units(
      team,
      {animation->frames, crew.patience, [&](std::int64_t /*frame*/, bool /*kept*/) { progress.advance(1); },
       [&](const std::string& line) { progress.warn(line); }},
      std::move(workers));
  if (!team.leads()) return;
  progress.finish();
  tell(output,
       fmt::format("for a film, run: ffmpeg -framerate 25 -i {} film.mp4",
                   shell_quoted(animation->path_with(fmt::format("%0{}d", animation->digits)).string())));
}

}  // namespace whorl
