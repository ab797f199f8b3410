#include "patterns/planner.hpp"

#include <algorithm>

#include "base/profile.hpp"
#include "base/text.hpp"
#include "codec/film/footage.hpp"
#include "patterns/common/input_picture.hpp"

namespace whorl {
namespace {

void refuse_foreign_options(const OptionValues& values, const Family& family) {
  for (const Refusal& refusal : family.refusals) values.refuse(refusal.options, refusal.reason);
  for (const AnyOption& option : pattern_options()) {
    if (!values.has(option) || has_option(family.options, option.name)) continue;
    std::vector<std::string> owners;
    for (const Family& other : families()) {
      if (has_option(other.options, option.name)) owners.push_back(other.name);
    }
    if (owners.empty()) continue;
    values.refuse({option},
                  fmt::format("with --pattern {}, only with {}", family.name, join(owners, " or ")));
  }
}

}  // namespace

Plan plan_with(const std::function<Plan(OptionReader&)>& plan_family, const OptionValues& values,
               const Context& context, const std::shared_ptr<InputFiles>& files, SvgSizes& svg_sizes) {
  const StageTimer timer(Stage::job);
  const Family& family = family_of(values);
  refuse_foreign_options(values, family);
  while (true) {
    OptionReader options(values, context, files, svg_sizes);
    Plan plan = plan_family(options);
    svg_sizes = options.svg_sizes();
    if (svg_sizes.refine()) continue;
    for (const std::string& warning : options.warnings(family.options)) plan.warnings.push_back(warning);
    if (&family != &families().front()) options.settle(pattern_option(), family.name);
    std::move(options).complete(plan.job, pattern_options());
    const PixelSize size = plan.job.shape.size;
    plan.job.coordinates = plan.coordinates.value_or(
        Coordinates{{plan.camera.x, plan.camera.y},
                    {static_cast<double>(size.width) / 2, static_cast<double>(size.height) / 2},
                    {1 / plan.camera.scale, 1 / plan.camera.scale}});
    if (plan.is_endless) plan.job.settings.erase(size_option.name);
    return plan;
  }
}

std::string picture_file(const OptionValues& values, const GivenInputs& given) {
  const Family& family = family_of(values);
  if (family.picture_option.empty()) return "";
  const std::vector<std::string> names = values.items(find_option(family.options, family.picture_option));
  return names.size() == 1 && !given.contains(names.front()) ? names.front() : "";
}

Plan plan_pattern(const OptionValues& values, const Context& context, const GivenInputs& given,
                  const SvgSizes& svg_sizes, const std::shared_ptr<InputFiles>& shared) {
  SvgSizes sizes = svg_sizes;
  const std::string name = picture_file(values, given);
  GivenInputs inputs = given;
  const bool has_animation = is_animated(name);
  const auto footage = has_animation ? nullptr : Footage::open(context, name, 1);
  if (footage) inputs[name] = footage->frame(context, 0);
  Plan plan = plan_with(family_of(values).plan, values, context,
                        std::make_shared<InputFiles>(std::move(inputs), shared), sizes);
  if (footage) std::ranges::copy(footage->warnings(), std::back_inserter(plan.warnings));
  if (footage || has_animation)
    plan.notes.push_back(
        fmt::format("note: '{}' moves, and its first frame is taken; add --frames all for a film", name));
  return plan;
}

}  // namespace whorl
