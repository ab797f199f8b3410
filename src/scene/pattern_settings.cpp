#include "scene/pattern_settings.hpp"

#include <limits>

#include "base/error.hpp"
#include "job/canvas.hpp"
#include "scene/input_picture.hpp"

namespace whorl {

const Options& scene_options() {
  static const Options options = {
      {"prototile", "FILE",
       "The PNG, JPEG, TIFF or WebP to copy and turn; - is stdin (default: a built-in design)", true},
      {"mirror", "", "Reflect the picture four-fold"},
      {"rotate", "DEGREES", "Turn the picture clockwise inside the prototile"},
      {"offset", "X,Y", "Slide it right and down, in its own widths and heights"},
      {"opaque", "", "Lay the picture on white, so that no tile shows through another"},
      {"opacity", "0..1", "Make the whole picture translucent (default: 1)"},
      {"method", "3|5|2", "Squares, hexagons or stars (default: 3)"},
      {"iterations", "N", "0 to 60 (default: the fewest that fill the image)"},
      {"tile-px", "P", "Pixels to a prototile's width, maybe fractional (default: to fit or to please)"},
      {"tile-size", "LENGTH", "The same on paper, such as 6cm"},
      {"center", "X,Y", "Pattern coordinates of the image's middle (default: the last pivot)"},
      {"at-tile", "INDEX", "Put the centre of this tile in the image's middle"},
      {"mask", "shape|none", "Clip each tile to its shape, or keep its whole box (default: shape)"},
      {"fit", "cover|contain|stretch", "How the picture fills the box (default: cover)"}};
  return options;
}

Method method_of(const Settings& settings) {
  return parse_method(setting(settings, "method").value_or("3"));
}

Mask mask_of(const Settings& settings) {
  return choice_setting(settings, "mask", {"shape", "none"}) == 0 ? Mask::shape : Mask::none;
}

Fit fit_of(const Settings& settings) {
  return parse_fit(setting(settings, "fit").value_or("cover"));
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

Settings scene_settings(const Settings& settings, const Viewport& view) {
  Settings filled = {{"method", std::to_string(static_cast<int>(view.method))},
                     {"iterations", std::to_string(view.iterations)},
                     {"tile-px", view.tile_px.text()},
                     {"mask", mask_of(settings) == Mask::shape ? "shape" : "none"},
                     {"fit", std::string(name_of(fit_of(settings)))}};
  filled.merge(canvas_of(settings).settings_for({view.width, view.height}));
  filled.merge(placement_settings(settings));
  if (view.centre) filled["center"] = view.centre->x.text() + "," + view.centre->y.text();
  return filled;
}

}  // namespace whorl
