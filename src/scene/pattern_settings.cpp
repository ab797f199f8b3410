#include "scene/pattern_settings.hpp"

#include <limits>

#include "base/embedded.hpp"
#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"

namespace whorl {

const Options& scene_options() {
  static const Options options = {
      {"prototile", "FILE", "The PNG picture to copy and turn (default: a built-in design)", true},
      {"method", "3|5|2", "Squares, hexagons or stars (default: 3)"},
      {"iterations", "N", "0 to 60 (default: the fewest that fill the image)"},
      {"size", "WxH", "In pixels (default: the whole pattern, or 3840x2160 without --iterations)"},
      {"tile-px", "P", "Pixels to a prototile's width, maybe fractional (default: to fit or to please)"},
      {"center", "X,Y", "Pattern coordinates of the image's middle (default: the last pivot)"},
      {"at-tile", "INDEX", "Put the centre of this tile in the image's middle"},
      {"mask", "shape|none", "Clip each tile to its shape, or keep its whole box (default: shape)"},
      {"fit", "cover|contain|stretch", "How the picture fills the box (default: cover)"},
      {"background", "COLOUR|none", "Such as '#102030' or black; none is transparent (default: white)"}};
  return options;
}

Method method_of(const Settings& settings) {
  return parse_method(setting(settings, "method").value_or("3"));
}

Mask mask_of(const Settings& settings) {
  const std::string text = setting(settings, "mask").value_or("shape");
  const std::string name = lower_case(trimmed(text));
  if (name != "shape" && name != "none") fail(Fault::usage, "unknown mask '{}'; use shape or none", text);
  return name == "shape" ? Mask::shape : Mask::none;
}

Fit fit_of(const Settings& settings) {
  return parse_fit(setting(settings, "fit").value_or("cover"));
}

Colour background_of(const Settings& settings) {
  return parse_background(setting(settings, "background").value_or("white"));
}

std::optional<std::uint64_t> layer_of(const Settings& settings) {
  return integer_setting(settings, "layer", 0, std::numeric_limits<std::int64_t>::max());
}

int required_iterations(const Settings& settings) {
  const auto iterations = integer_setting(settings, "iterations", 0, max_iterations);
  if (!iterations)
    fail(Fault::usage, "the pattern is not named; add --iterations N, from 0 to {}", max_iterations);
  return static_cast<int>(*iterations);
}

PrototileFile load_prototile(const Settings& settings) {
  constexpr std::size_t max_prototile_bytes = std::size_t{1} << 30;
  const auto path = setting(settings, "prototile");
  PrototileFile file;
  if (path) {
    file.contents = read_file(*path, max_prototile_bytes);
  } else {
    const ByteView built_in =
        embedded_file(fmt::format("assets/{}-way.png", static_cast<int>(method_of(settings))));
    file.contents.assign(built_in.begin(), built_in.end());
  }
  file.picture = decode_png(file.contents, path.value_or("the built-in prototile"));
  return file;
}

Settings scene_settings(const Settings& settings, const Viewport& view) {
  Settings filled = {{"method", std::to_string(static_cast<int>(view.method))},
                     {"iterations", std::to_string(view.iterations)},
                     {"size", fmt::format("{}x{}", view.width, view.height)},
                     {"tile-px", view.tile_px.text()},
                     {"mask", mask_of(settings) == Mask::shape ? "shape" : "none"},
                     {"fit", std::string(name_of(fit_of(settings)))},
                     {"background", format_background(background_of(settings))}};
  if (view.centre) filled["center"] = view.centre->x.text() + "," + view.centre->y.text();
  return filled;
}

void refuse_settings(const Settings& settings, const std::vector<std::string>& names,
                     std::string_view reason) {
  for (const std::string& name : names) {
    if (setting(settings, name).value_or("false") != "false") {
      fail(Fault::usage, "--{} does not work {}; leave it out", name, reason);
    }
  }
}

}  // namespace whorl
