#include "run/families.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/profile.hpp"
#include "base/text.hpp"
#include "free/free_plan.hpp"
#include "job/canvas.hpp"
#include "rotation/rotation_plan.hpp"
#include "scene/input_picture.hpp"
#include "scene/pattern_settings.hpp"

namespace whorl {
namespace {

std::string family_of(const Settings& settings) {
  const Options& own = free_rule_options();
  const bool has_rule = std::any_of(own.begin(), own.end(),
                                    [&](const Option& option) { return settings.contains(option.name); });
  return lower_case(trimmed(setting(settings, "pattern").value_or(has_rule ? "free" : "rotation")));
}

}  // namespace

const Options& pattern_options() {
  static const Options options =
      scene_options() + canvas_options() +
      Options{{"pattern", "NAME",
               "rotation, substitution or free (default: free if a rule is given, else rotation)"}} +
      rotation_options() + free_rule_options();
  return options;
}

Plan plan_pattern(const Settings& settings, const GivenInputs& given) {
  const StageTimer timer(Stage::job);
  InputPicture input = load_prototile(settings, given);
  Plan plan = plan_pattern(settings, std::move(input.picture));
  plan.job.inputs["prototile"] = std::move(input.file);
  // Renderer 1 took every picture as it was stored.
  if (input.is_converted) plan.job.renderer = 2;
  if (!input.warning.empty()) plan.warnings.push_back(input.warning);
  return plan;
}

Plan plan_pattern(const Settings& settings, Picture prototile) {
  const std::string family = family_of(settings);
  prototile = placed(std::move(prototile), settings);
  if (family == "free") {
    refuse_settings(settings, names_of(rotation_options()), "with a free rule, which has no cells");
    return plan_free_rule(settings, std::move(prototile));
  }
  if (family != "rotation" && family != "substitution") {
    fail(Fault::usage, "unknown pattern '{}'; use rotation, substitution or free", settings.at("pattern"));
  }
  refuse_settings(settings, names_of(free_rule_options()), "with --pattern " + family);
  Settings named = settings;
  named["pattern"] = family;
  return plan_rotation(named, std::move(prototile));
}

}  // namespace whorl
