#include "rotation/rotation_plan.hpp"

#include "base/error.hpp"
#include "geometry/coordinates.hpp"
#include "job/canvas.hpp"
#include "rotation/colour_scale.hpp"
#include "rotation/rotation_painter.hpp"
#include "rotation/stack_painters.hpp"
#include "scene/framing.hpp"
#include "scene/pattern_settings.hpp"

namespace whorl {
namespace {

bool is_substitution(const Settings& settings) {
  return setting(settings, "pattern") == "substitution";
}

BlockRules rules_of(const Settings& settings, const std::optional<CellView>& cells, Opacity opacity) {
  if (!is_substitution(settings)) {
    const bool looks_beneath = cells || opacity != Opacity::opaque || switch_setting(settings, "depth");
    return {method_of(settings), mask_of(settings), looks_beneath ? Layers::all : Layers::visible};
  }
  if (method_of(settings) != Method::three_way)
    fail(Fault::usage, "only 3-way has a substitution; use --method 3");
  refuse_settings(settings, {"at-tile"}, "with the substitution, whose tiles have no index");
  if (cells && cells->show == Show::iteration) {
    fail(Fault::usage, "the substitution's tiles come from no iteration; use --show rotation or piece");
  }
  return BlockRules::substitution();
}

}  // namespace

const Options& rotation_options() {
  static const Options options =
      cell_view_options() + Options{{"depth", "", "Add each pixel's overlap depth to the store"}};
  return options;
}

RotationPattern rotation_pattern(const Settings& settings, Picture picture) {
  Prototile prototile = place_in_box(std::move(picture), method_of(settings), fit_of(settings));
  std::optional<CellView> cells = read_cell_view(settings);
  BlockRules rules = rules_of(settings, cells, prototile.opacity);
  Outline outline = lattice_outline(rules);
  outline.is_substitution = is_substitution(settings);
  const Viewport view = choose_viewport(settings, outline, prototile.picture.width);
  // It refuses what the painters could not sample.
  if (cells || switch_setting(settings, "depth")) sample_axes(view);
  if (cells && cells->show == Show::depth) choose_depth_range(*cells, settings, rules, view);
  const Canvas canvas = canvas_of(settings);
  if (canvas.bits == 16 && cells) fail(Fault::usage, "--layer and --show draw 8 bits; leave out --bits 16");
  return {std::move(prototile),
          std::move(rules),
          view,
          canvas.background,
          canvas.shape_for({view.width, view.height}),
          cells};
}

Plan plan_rotation(const Settings& settings, Picture picture) {
  const auto pattern =
      std::make_shared<const RotationPattern>(rotation_pattern(settings, std::move(picture)));
  Plan plan;
  plan.job = {scene_settings(settings, pattern->view), {}, pattern->shape};
  const Viewport& view = pattern->view;
  const PatternPoint middle = view.centre ? *view.centre : pattern_point(view.method, view.origin());
  plan.camera = {middle.x.text(), middle.y.text(), pattern->pixels_per_unit()};
  plan.painter_on = [pattern](const Device& device) { return make_rotation_painter(*pattern, device); };
  if (!pattern->is_flat()) plan.enlargement = pattern->prototile.enlargement(pattern->pixels_per_unit());
  if (is_substitution(settings)) plan.job.settings["pattern"] = "substitution";
  if (const auto& cells = pattern->cells) {
    plan.job.settings.merge(settings_of(*cells));
    if (cells->show != Show::picture) plan.legend = legend_of(colour_scale(*cells, pattern->view));
  }
  if (switch_setting(settings, "depth")) {
    plan.job.settings["depth"] = "true";
    plan.job.has_depth = true;
    plan.depth_painter_on = [pattern](const Device& device) { return make_depth_painter(*pattern, device); };
  }
  return plan;
}

}  // namespace whorl
