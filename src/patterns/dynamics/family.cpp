#include <cmath>

#include "base/text.hpp"
#include "image/palette.hpp"
#include "patterns/common/family.hpp"
#include "patterns/common/shared_options.hpp"
#include "patterns/dynamics/dynamics_painter.hpp"
#include "patterns/dynamics/symmetric_system.hpp"

namespace whorl::dynamics {
namespace {

constexpr int colormap_size = 256;

const Option colormap_option{
    "colormap", text_value("NAME"), palette_option.help, {.usual = "peacock", .look = Look::palette}};
const Option samples_option{
    "samples", integer_value("N", 1, 16), "Samples along each side of a pixel", {.usual = "4"}};

std::vector<Colour> colours_by_steps(const Palette& palette, int most_steps) {
  std::vector<Colour> colours;
  for (int steps = 0; steps <= most_steps; ++steps) {
    const int entry = (colormap_size - 1) * steps / most_steps;
    colours.push_back(palette.at(entry / (colormap_size - 1.0)));
  }
  return colours;
}

/// For one mapping, Picard's iteration and the standard test.
Rgba plain_orbit_colour(const DynamicsArtwork& artwork, std::int64_t x, std::int64_t y) {
  const DynamicalSystem& system = artwork.system;
  const auto left = static_cast<double>(x);
  const auto top = static_cast<double>(y);
  const Area pixel = artwork.view.area_under({left, top, left + 1, top + 1}, 0);
  std::array point = {(pixel.left + pixel.right) / 2, (pixel.top + pixel.bottom) / 2};
  int steps = 0;
  for (; steps < system.steps; ++steps) {
    const double f = system.terms.front().f.evaluate(point);
    const double g = system.terms.front().g.evaluate(point);
    if (std::hypot(f, g) < system.test.epsilons[0]) break;
    point = {point[0] - f, point[1] - g};
  }
  return premultiplied(artwork.colours[steps].data());
}

class DynamicsPattern final : public Pattern {
 public:
  explicit DynamicsPattern(DynamicsArtwork artwork) : artwork_(std::move(artwork)) {}

  [[nodiscard]] std::unique_ptr<PixelSource> painter(const Device& device) const override {
    return make_dynamics_painter(artwork_, device);
  }
  [[nodiscard]] Reference reference(const Context& /*context*/) const override {
    return [this](std::int64_t x, std::int64_t y) { return plain_orbit_colour(artwork_, x, y); };
  }

 private:
  DynamicsArtwork artwork_;
};

DynamicsArtwork read_dynamics(OptionReader& options, const std::optional<std::string>& group) {
  const std::int64_t seed = group ? options.get(seed_option) : 0;
  DynamicsArtwork artwork;
  artwork.system = group ? read_system(options, [&] { return find_system(options.context(), *group, seed); })
                         : read_system(options);
  artwork.colours = colours_by_steps(read_palette(options, colormap_option), artwork.system.steps);
  artwork.samples = static_cast<int>(options.get(samples_option));
  if (!group) {
    artwork.view = view_of_area(options, {-10, -10, 10, 10});
    return artwork;
  }
  const Wallpaper wallpaper = dynamics_wallpaper(*group);
  artwork.view = wallpaper.view(options);
  artwork.repeat = wallpaper.repeat();
  if (!has_symmetry(artwork.system, wallpaper)) artwork.start = symmetric_start(wallpaper, seed);
  return artwork;
}

Plan plan_dynamics(OptionReader& options) {
  const std::optional<std::string> group = read_symmetry(options);
  DynamicsArtwork artwork = read_dynamics(options, group);
  Plan plan = artwork.view.start_plan();
  if (artwork.repeat) {
    artwork.view.x = std::remainder(artwork.view.x, artwork.repeat->x);
    artwork.view.y = std::remainder(artwork.view.y, artwork.repeat->y);
  }

  if (!artwork.start.empty())
    plan.notes.push_back(fmt::format(
        "this system is not {} itself, so each orbit starts from a symmetric map of its point", *group));
  plan.pattern = std::make_shared<DynamicsPattern>(artwork);
  if (std::max(std::abs(artwork.view.x), std::abs(artwork.view.y)) * artwork.view.scale > 0x1p23) {
    options.warn(
        "the kernel's floats cannot tell these pixels apart, so the picture is blocky; "
        "show a larger --area, or one nearer to 0,0");
  }
  return plan;
}

/// Without a symmetry nothing is random, so there are no seeds to try.
std::vector<Variation> colormap_variations() {
  std::vector<Variation> all;
  for (const std::string& name : palette_names()) all.push_back({name, {{colormap_option.name, name}}});
  return all;
}

}  // namespace

Family dynamics_family() {
  return {
      .name = "dynamics",
      .summary = "Orbits of a dynamical system, coloured by how soon they settle",
      .options = Options{symmetry_option(),
                         seed_option.described("With --symmetry, each number finds another system")} +
                 system_options() + in_group("The picture", {colormap_option, samples_option, area_option}),
      .plan = plan_dynamics,
      .aim = aim_at_area,
      .variations = colormap_variations(),
      .seeded_by = {symmetry_option()},
      .checks = {
          {{"f", "sin(x)*cos(y)"}, {"g", "cos(2*x)*sin(y)/sqrt(1+x^2)"}, {"steps", "20"}, {"samples", "1"}}}};
}

}  // namespace whorl::dynamics
