#include "dynamics/dynamics_plan.hpp"

#include <cmath>

#include "dynamics/dynamics_painter.hpp"
#include "image/palette.hpp"

namespace whorl {
namespace {

constexpr int colormap_size = 256;

std::vector<Colour> colours_by_steps(const Palette& palette, int most_steps) {
  std::vector<Colour> colours;
  for (int steps = 0; steps <= most_steps; ++steps) {
    const int entry = (colormap_size - 1) * steps / most_steps;
    colours.push_back(palette.at(entry / (colormap_size - 1.0)));
  }
  return colours;
}

}  // namespace

const Options& dynamics_options() {
  static const Options options =
      system_options() +
      Options{{"colormap", "NAME",
               fmt::format("{}, or colours such as 'navy,#f80,white' (default: peacock)", palette_names())},
              {"samples", "N", "Samples along each side of a pixel, up to 16 (default: 4)"},
              area_option()};
  return options;
}

Plan plan_dynamics(const Settings& settings, const GivenInputs& /*given*/) {
  const DynamicalSystem system = read_system(settings);
  const Palette palette(setting(settings, "colormap").value_or("peacock"), "colormap");
  const DynamicsPattern pattern{system, view_of_area(settings, {-10, -10, 10, 10}),
                                static_cast<int>(integer_setting(settings, "samples", 1, 16).value_or(4)),
                                colours_by_steps(palette, system.steps)};
  Plan plan;
  plan.job.settings = system.settings;
  plan.job.settings.insert({{"colormap", palette.text()}, {"samples", std::to_string(pattern.samples)}});
  pattern.view.complete(plan, "dynamics");
  plan.painter_on = [pattern](const Device& device) { return make_dynamics_painter(pattern, device); };
  if (std::max(std::abs(pattern.view.x), std::abs(pattern.view.y)) * pattern.view.scale > 0x1p23) {
    plan.warnings.emplace_back(
        "the kernel's floats cannot tell these pixels apart, so the picture is blocky; "
        "show a larger --area, or one nearer to 0,0");
  }
  return plan;
}

}  // namespace whorl
