#include "run/families.hpp"

#include <algorithm>
#include <set>

#include "analysis/probe.hpp"
#include "base/error.hpp"
#include "base/profile.hpp"
#include "base/text.hpp"
#include "dynamics/dynamics_plan.hpp"
#include "fill/fill_plan.hpp"
#include "free/free_plan.hpp"
#include "job/canvas.hpp"
#include "plane/plane_view.hpp"
#include "rotation/rotation_plan.hpp"
#include "scatter/scatter_plan.hpp"
#include "scene/input_picture.hpp"
#include "scene/pattern_settings.hpp"
#include "stipple/stipple_plan.hpp"
#include "tiling/tile_view.hpp"
#include "tiling/tiling_plan.hpp"

namespace whorl {
namespace {

bool has_option(const Options& options, const std::string& name) {
  return std::any_of(options.begin(), options.end(),
                     [&](const Option& option) { return option.name == name; });
}

std::string family_names() {
  std::vector<std::string> names;
  for (const Family& family : families()) names.push_back(family.name);
  return join(names, ", ");
}

void refuse_others_options(const Settings& settings, const Family& family) {
  if (family.name == "free")
    refuse_settings(settings, names_of(rotation_options()), "with a free rule, which has no cells");
  for (const auto& entry : settings) {
    if (has_option(family.options, entry.first)) continue;
    std::vector<std::string> owners;
    for (const Family& other : families()) {
      if (has_option(other.options, entry.first)) owners.push_back(other.name);
    }
    if (!owners.empty()) {
      refuse_settings(settings, {entry.first},
                      fmt::format("with --pattern {}, only with {}", family.name, join(owners, " or ")));
    }
  }
}

Plan plan_from_prototile(const Settings& settings, const GivenInputs& given) {
  InputPicture input = load_prototile(settings, given);
  Plan plan = plan_pattern(settings, std::move(input.picture));
  plan.job.inputs["prototile"].push_back(std::move(input.file));
  // Renderer 1 took every picture as it was stored.
  if (input.is_converted) plan.job.renderer = 2;
  if (!input.warning.empty()) plan.warnings.push_back(input.warning);
  return plan;
}

Settings aim_at_prototiles(const Camera& camera, PixelSize /*size*/) {
  return {{"center", camera.x + "," + camera.y}, {"tile-px", Decimal::near(2 * camera.scale, 8).text()}};
}

}  // namespace

const std::vector<Family>& families() {
  static const std::vector<Family> all = {
      {"rotation", scene_options() + rotation_options(), plan_from_prototile, aim_at_prototiles, "prototile",
       probe},
      {"substitution", scene_options() + rotation_options(), plan_from_prototile, aim_at_prototiles,
       "prototile"},
      {"free", scene_options() + free_rule_options(), plan_from_prototile, aim_at_prototiles, "prototile"},
      {"dynamics", dynamics_options(), plan_dynamics, aim_at_area},
      {"tiles", tiling_options(), plan_tiling, aim_at_tiles},
      {"scatter", scatter_options(), plan_scatter, aim_at_tiles},
      {"stipple", stipple_options(), plan_stipple, aim_at_area},
      {"fill", fill_options(), plan_fill, aim_at_area}};
  return all;
}

const Family& family_of(const Settings& settings) {
  const bool has_rule = std::any_of(settings.begin(), settings.end(), [](const auto& entry) {
    return has_option(free_rule_options(), entry.first);
  });
  const std::string name =
      lower_case(trimmed(setting(settings, "pattern").value_or(has_rule ? "free" : "rotation")));
  for (const Family& family : families()) {
    if (family.name == name) return family;
  }
  fail(Fault::usage, "unknown pattern '{}'; use one of {}", settings.at("pattern"), family_names());
}

const Options& pattern_options() {
  static const Options options = [] {
    Options all =
        Options{{"pattern", "NAME", family_names() + " (default: free if a rule is given, else rotation)"}} +
        canvas_options();
    for (const Family& family : families()) {
      for (const Option& option : family.options) {
        if (!has_option(all, option.name)) all.push_back(option);
      }
    }
    return all;
  }();
  return options;
}

bool is_view_option(const std::string& name) {
  static const std::set<std::string> names = {"tile-px", "tile-size", "center", "at-tile", "area", "density"};
  return names.contains(name);
}

Plan plan_pattern(const Settings& settings, const GivenInputs& given) {
  const StageTimer timer(Stage::job);
  const Family& family = family_of(settings);
  refuse_others_options(settings, family);
  return family.plan(settings, given);
}

Plan plan_pattern(const Settings& settings, Picture prototile) {
  const Family& family = family_of(settings);
  if (family.plan != plan_from_prototile)
    refuse_settings(settings, {"frames"}, "with --pattern " + family.name);
  refuse_others_options(settings, family);
  Settings named = settings;
  named["pattern"] = family.name;
  return (family.name == "free" ? plan_free_rule : plan_rotation)(named,
                                                                  placed(std::move(prototile), settings));
}

}  // namespace whorl
