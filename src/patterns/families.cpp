#include "patterns/families.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/profile.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

Options of_all_families(Options Family::*part) {
  Options all;
  for (const Family& family : families()) all = all + family.*part;
  return all;
}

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

/// Reads a job with ever finer drawings of its SVGs, as SvgSizes describes, and gives the plan what its
/// family read.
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

}  // namespace

const Option<std::string>& pattern_option() {
  static const Option option = [] {
    std::vector<std::string> names;
    for (const Family& family : families()) names.push_back(family.name);
    return Option<std::string>{"pattern", name_value(names, "NAME"), "The family", {.group = "The pattern"}};
  }();
  return option;
}

const Family& family_of(const OptionValues& values) {
  const auto name = values.given(pattern_option());
  const auto is_set = [&](const AnyOption& option) { return values.has(option); };
  for (const Family& family : families()) {
    if (name ? family.name == lower_case(trimmed(*name)) : std::ranges::any_of(family.implied_by, is_set))
      return family;
  }
  if (!name) return families().front();
  fail(Fault::usage, "unknown pattern '{}'; use one of {}", *name, join(pattern_option().type.choices, ", "));
}

const Options& pattern_options() {
  static const Options options =
      Options{pattern_option()} + of_all_families(&Family::options) + canvas_options();
  return options;
}

const Options& motion_options() {
  static const Options options =
      in_group("Animation", Options{frames_option, sweep_option} + of_all_families(&Family::motion));
  return options;
}

const Options& export_options() {
  static const Options options = of_all_families(&Family::exports);
  return options;
}

Options options_for(const Family& family, const Options& all) {
  const Options offered = family.exports + Options{frames_option, sweep_option} + family.motion;
  const Options foreign =
      of_all_families(&Family::options) + without(motion_options() + export_options(), offered);
  Options own;
  for (const AnyOption& option : family.options) {
    if (has_option(all, option.name)) own.push_back(option);
    if (!own.empty() && own.back().group.empty()) own.back().group = pattern_option().group;
  }
  return Options{pattern_option()} + own + without(all, foreign);
}

Plan plan_pattern(const OptionValues& values, const Context& context, const GivenInputs& given,
                  const SvgSizes& svg_sizes) {
  SvgSizes sizes = svg_sizes;
  return plan_with(family_of(values).plan, values, context, std::make_shared<InputFiles>(given), sizes);
}

FramePlanner::FramePlanner(const OptionValues& values, const Context& context, const GivenInputs& given)
    : values_(values), count_(values.get(frames_option)), files_(std::make_shared<InputFiles>(given, true)) {
  const Family& family = family_of(values);
  values.refuse(without(of_all_families(&Family::motion), family.motion), "with --pattern " + family.name);
  if (values.has(sweep_option)) {
    if (values.has(size_option)) return;
    // A film's frames have one size.
    const Job first = plan(context, 0).job;
    const Job last = plan(context, count_ - 1).job;
    values_.set(
        size_option.name,
        (first.shape.size.area() < last.shape.size.area() ? last : first).settings.at(size_option.name));
  } else if (family.plan_frame == nullptr) {
    fail(Fault::usage,
         "nothing moves in these frames; add --sweep NAME=A..B for one of the pattern's numbers");
  } else {
    plan(context, 0, svg_sizes_);
  }
}

Plan FramePlanner::plan(const Context& context, std::int64_t frame) const {
  SvgSizes sizes = svg_sizes_;
  return plan(context, frame, sizes);
}

Plan FramePlanner::plan(const Context& context, std::int64_t frame, SvgSizes& svg_sizes) const {
  const Family& family = family_of(values_);
  const bool moves = !values_.has(sweep_option) || !values_.among(family.motion).all().empty();
  const auto plan_frame = [&](OptionReader& options) {
    if (!moves) return family.plan(options);
    options.get(frames_option);
    return family.plan_frame(options, static_cast<double>(frame) / static_cast<double>(count_));
  };
  return plan_with(plan_frame, swept(values_, family.options, frame, count_), context, files_, svg_sizes);
}

}  // namespace whorl
