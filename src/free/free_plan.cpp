#include "free/free_plan.hpp"

#include <cmath>

#include "base/error.hpp"
#include "expression/parser.hpp"
#include "free/free_painter.hpp"
#include "free/subtrees.hpp"
#include "job/canvas.hpp"
#include "scene/framing.hpp"
#include "scene/pattern_settings.hpp"

namespace whorl {
namespace {

/// The host's doubles then place a tile to a hundredth of a pixel, and the kernel's floats tell tiles apart.
constexpr double largest_extent_px = 0x1p40;
constexpr double smallest_tile_px = 1e-5;

/// The rule's own settings, with defaults filled in.
Settings rule_settings(const Settings& settings) {
  const auto order = integer_setting(settings, "order", 2, max_order).value_or(order_of(method_of(settings)));
  // At most 20,000 tiles by default.
  const auto iterations = integer_setting(settings, "iterations", 0, max_iterations)
                              .value_or(static_cast<int>(std::log(20000) / std::log(order)));
  return {{"order", std::to_string(order)},
          {"iterations", std::to_string(iterations)},
          {"pivot-x", setting(settings, "pivot-x").value_or("2^l")},
          {"pivot-y", setting(settings, "pivot-y").value_or("1")}};
}

std::vector<Offset> pivots_of(const Settings& rule) {
  std::vector<Offset> pivots(std::stoi(rule.at("iterations")));
  for (const auto& [option, axis] : {std::pair("pivot-x", &Offset::x), std::pair("pivot-y", &Offset::y)}) {
    const Expression formula = parse_expression(rule.at(option), {"l"}, option);
    for (std::size_t level = 1; level <= pivots.size(); ++level) {
      const double value = formula.evaluate(std::array{static_cast<double>(level)});
      if (!(std::abs(value) < 1e100)) {
        fail(Fault::usage, "--{} gives {} for l = {}; it must be a number smaller than 1e100 for l = 1 to {}",
             option, std::isnan(value) ? "no number" : fmt::format("{:g}", value), level, pivots.size());
      }
      pivots[level - 1].*axis = value;
    }
  }
  return pivots;
}

void require_precision(const FreeRule& rule, double tile_px) {
  const Offset pivot = rule.last_pivot();
  double extent = std::max(std::abs(pivot.x), std::abs(pivot.y));
  for (int level = 0; level <= rule.iterations(); ++level) extent = std::max(extent, rule.radius(level));
  if (tile_px < smallest_tile_px) {
    fail(Fault::usage,
         "a free rule's tiles must be at least {} pixels wide, not {:g}; use fewer --iterations or a larger "
         "--tile-px",
         smallest_tile_px, tile_px);
  }
  if (extent * tile_px / 2 > largest_extent_px) {
    fail(Fault::usage,
         "this pattern reaches {:.3g} pixels, and a free rule is precise only to 2^40; use fewer "
         "--iterations or a smaller --tile-px",
         extent * tile_px / 2);
  }
}

}  // namespace

const Options& free_rule_options() {
  static const Options options = {
      {"order", "R", "A free rule's turns in a full circle, 2 to 36 (default: the method's)"},
      {"pivot-x", "EXPR", "The x of a free rule's pivot in iteration l (default: 2^l)"},
      {"pivot-y", "EXPR", "Its y (default: 1)"}};
  return options;
}

Plan plan_free_rule(const Settings& settings, Picture picture) {
  refuse_settings(settings, {"at-tile"}, "with a free rule");
  Settings own = rule_settings(settings);
  const Method method = method_of(settings);
  const FreeRule rule(std::stoi(own.at("order")), pivots_of(own), method, mask_of(settings));
  Settings all = own;
  all.insert(settings.begin(), settings.end());
  const Viewport view = choose_viewport(
      all, {method, false, [&](int /*iterations*/) { return rule.reach(); }, {}}, picture.width);
  const double pixels_per_unit = view.tile_px.approximate() / 2;
  require_precision(rule, view.tile_px.approximate());

  const Offset pivot = rule.last_pivot();
  const Offset middle =
      view.centre ? Offset{view.centre->x.approximate(), view.centre->y.approximate()} : pivot;
  const auto pixel_of = [&](double from_middle, std::int64_t side) {
    return static_cast<double>(side) / 2 +
           std::clamp(from_middle * pixels_per_unit, -4 * largest_extent_px, 4 * largest_extent_px);
  };
  const Canvas canvas = canvas_of(settings);
  const auto pattern = std::make_shared<FreePattern>(
      FreePattern{rule,
                  place_in_box(std::move(picture), method, fit_of(settings)),
                  method,
                  mask_of(settings),
                  pixels_per_unit,
                  {pixel_of(pivot.x - middle.x, view.width), pixel_of(pivot.y - middle.y, view.height)},
                  canvas.background,
                  canvas.shape_for({view.width, view.height})});
  pattern->device_level = survey(*pattern);

  for (const char* formula : {"pivot-x", "pivot-y"})
    std::erase_if(own[formula], [](unsigned char c) { return c <= ' '; });
  own["pattern"] = "free";
  own.merge(scene_settings(settings, view));
  Plan plan;
  plan.job = {own, {}, pattern->shape};
  plan.camera = {Decimal::near(middle.x, 17).text(), Decimal::near(middle.y, 17).text(), pixels_per_unit};
  plan.painter_on = [pattern](const Device& device) { return make_free_painter(*pattern, device); };
  plan.enlargement = pattern->prototile.enlargement(pixels_per_unit);
  return plan;
}

}  // namespace whorl
