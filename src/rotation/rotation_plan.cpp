#include "rotation/rotation_plan.hpp"

#include "base/embedded.hpp"
#include "base/error.hpp"
#include "base/files.hpp"
#include "base/profile.hpp"
#include "base/text.hpp"
#include "rotation/framing.hpp"
#include "rotation/rotation_painter.hpp"

namespace whorl {
namespace {

constexpr std::size_t max_prototile_bytes = std::size_t{1} << 30;

Method method_of(const Settings& settings) {
  return parse_method(setting(settings, "method").value_or("3"));
}

Fit fit_of(const Settings& settings) {
  return parse_fit(setting(settings, "fit").value_or("cover"));
}

Mask mask_of(const Settings& settings) {
  const std::string text = setting(settings, "mask").value_or("shape");
  const std::string name = lower_case(trimmed(text));
  if (name != "shape" && name != "none") fail(Fault::usage, "unknown mask '{}'; use shape or none", text);
  return name == "shape" ? Mask::shape : Mask::none;
}

Settings settings_of(const RotationPattern& pattern, Fit fit) {
  const Viewport& view = pattern.view;
  Settings settings = {{"method", std::to_string(static_cast<int>(view.method))},
                       {"iterations", std::to_string(view.iterations)},
                       {"size", fmt::format("{}x{}", view.width, view.height)},
                       {"tile-px", view.tile_px.text()},
                       {"mask", pattern.rules.mask() == Mask::shape ? "shape" : "none"},
                       {"fit", std::string(name_of(fit))},
                       {"background", format_background(pattern.background)}};
  if (view.centre) settings["center"] = view.centre->x.text() + "," + view.centre->y.text();
  return settings;
}

}  // namespace

const Options& rotation_options() {
  static const Options options = {
      {"prototile", "FILE", "The PNG picture to copy and turn (default: a built-in design)", true},
      {"method", "3|5|2", "Squares, hexagons or stars (default: 3)"},
      {"iterations", "N", "0 to 60 (default: the fewest that fill the image)"},
      {"size", "WxH", "In pixels (default: the whole pattern, or 3840x2160 without --iterations)"},
      {"tile-px", "P", "Pixels to a prototile's width, maybe fractional (default: to fit or to please)"},
      {"center", "X,Y", "Pattern coordinates of the image's middle (default: the last pivot)"},
      {"mask", "shape|none", "Clip each tile to its shape, or keep its whole box (default: shape)"},
      {"fit", "cover|contain|stretch", "How the picture fills the box (default: cover)"},
      {"background", "COLOUR|none", "Such as '#102030' or black; none is transparent (default: white)"}};
  return options;
}

RotationPattern rotation_pattern(const Settings& settings, Picture picture) {
  const Method method = method_of(settings);
  Prototile prototile = place_in_box(std::move(picture), method, fit_of(settings));
  BlockRules rules(method, mask_of(settings),
                   prototile.opacity == Opacity::opaque ? Layers::visible : Layers::all);
  const Viewport view = choose_viewport(settings, rules, prototile.picture.width);
  const Colour background = parse_background(setting(settings, "background").value_or("white"));
  return {std::move(prototile), std::move(rules), view, background,
          shape_with_wide_chunks({view.width, view.height}, background[3] == 0 ? 4 : 3)};
}

Plan plan_rotation(const Settings& settings) {
  const StageTimer timer(Stage::job);
  const auto path = setting(settings, "prototile");
  Bytes file;
  if (path) {
    file = read_file(*path, max_prototile_bytes);
  } else {
    const ByteView built_in =
        embedded_file(fmt::format("assets/{}-way.png", static_cast<int>(method_of(settings))));
    file.assign(built_in.begin(), built_in.end());
  }
  const auto pattern = std::make_shared<const RotationPattern>(
      rotation_pattern(settings, decode_png(file, path.value_or("the built-in prototile"))));
  Plan plan{{settings_of(*pattern, fit_of(settings)), {}, pattern->shape},
            [pattern](const Device& device) { return make_rotation_painter(*pattern, device); }};
  plan.job.inputs["prototile"] = {"prototile.png", std::move(file)};
  return plan;
}

}  // namespace whorl
