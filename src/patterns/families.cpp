#include "patterns/families.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/profile.hpp"
#include "base/text.hpp"
#include "deliver/film.hpp"
#include "patterns/common/input_picture.hpp"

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

/// The file of the family's own picture, or empty if it is given in another way.
std::string picture_file(const OptionValues& values, const GivenInputs& given) {
  const Family& family = family_of(values);
  if (family.picture_option.empty()) return "";
  const std::vector<std::string> names = values.items(find_option(family.options, family.picture_option));
  return names.size() == 1 && !given.contains(names.front()) ? names.front() : "";
}

bool sweeps(const OptionValues& values) {
  return values.has(sweep_option) || values.has(zoom_option);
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
      in_group("Animation", Options{frames_option} + sweep_options() + Options{fps_option, codec_option} +
                                of_all_families(&Family::motion));
  return options;
}

const Options& export_options() {
  static const Options options = of_all_families(&Family::exports);
  return options;
}

Options options_for(const Family& family, const Options& all) {
  const Options offered =
      family.exports + Options{frames_option, fps_option, codec_option} + sweep_options() + family.motion;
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
  const std::string name = picture_file(values, given);
  GivenInputs inputs = given;
  const bool has_animation = is_animated(name);
  const auto footage = has_animation ? nullptr : Footage::open(context, name, 1);
  if (footage) inputs[name] = footage->frame(context, 0);
  Plan plan = plan_with(family_of(values).plan, values, context,
                        std::make_shared<InputFiles>(std::move(inputs)), sizes);
  if (footage || has_animation)
    plan.notes.push_back(
        fmt::format("note: '{}' moves, and its first frame is taken; add --frames all for a film", name));
  return plan;
}

FramePlanner::FramePlanner(const OptionValues& values, const Context& context, const GivenInputs& given,
                           SvgSizes svg_sizes)
    : values_(values),
      footage_name_(picture_file(values, given)),
      files_(std::make_shared<InputFiles>(given, true)),
      svg_sizes_(std::move(svg_sizes)) {
  const Family& family = family_of(values);
  values.refuse(without(of_all_families(&Family::motion), family.motion), "with --pattern " + family.name);
  constexpr std::int64_t most_frames = 100000;
  const bool takes_all = lower_case(trimmed(values.get(frames_option))) == "all";
  count_ = takes_all ? most_frames + 1 : parse_integer(values.get(frames_option)).value_or(0);
  if (count_ > 0) footage_ = Footage::open(context, footage_name_, std::min(count_, most_frames + 1));
  if (takes_all && !footage_)
    fail(Fault::usage,
         "--frames all takes the length of a moving picture, and this job has none; give a number");
  if (takes_all) count_ = footage_->count();
  if (count_ < 1 || count_ > most_frames)
    fail(Fault::usage,
         "--frames is '{}'; use a whole number from 1 to {}, or all for a moving picture no longer than that",
         values.get(frames_option), most_frames);
  values_.set(frames_option.name, std::to_string(count_));
  if (sweeps(values)) {
    pin_view(context);
    return;
  }
  values.refuse(sweep_options(), "without --sweep or --zoom");
  if (family.plan_frame == nullptr && !footage_)
    fail(Fault::usage,
         "nothing moves in these frames; add --sweep NAME=A..B for one of the pattern's numbers");
  plan(context, 0, svg_sizes_);
}

void FramePlanner::pin_view(const Context& context) {
  const std::string iterations = "iterations";
  if (values_.has(zoom_option) && !values_.has(size_option)) values_.set(size_option.name, "1920x1080");
  if (values_.has(size_option) && !values_.has(zoom_option)) return;
  const Job first = plan(context, 0).job;
  const Job last = plan(context, values_.get(there_and_back_option) ? count_ / 2 : count_ - 1).job;
  if (!values_.has(size_option))
    values_.set(
        size_option.name,
        (first.shape.size.area() < last.shape.size.area() ? last : first).settings.at(size_option.name));
  // A zoom stays in one pattern, the larger of those that its ends need.
  if (values_.has(zoom_option) && !values_.all().contains(iterations) && first.settings.contains(iterations))
    values_.set(iterations, std::to_string(std::max(std::stoi(first.settings.at(iterations)),
                                                    std::stoi(last.settings.at(iterations)))));
}

void FramePlanner::drop_unseen_detail(const Context& context) {
  if (!family_of(values_).edits_picture || sweeps(values_) || footage_ || values_.get(linear_light_option))
    return;
  // Fewer would blur a turned picture.
  constexpr double pixels_for_each_shown = 3;
  const double share = pixels_for_each_shown * plan(context, 0).enlargement;
  if (share > 0 && share < 0.8) files_->reduce_pictures(share);
}

Plan FramePlanner::plan(const Context& context, std::int64_t frame) const {
  SvgSizes sizes = svg_sizes_;
  return plan(context, frame, sizes);
}

Plan FramePlanner::plan(const Context& context, std::int64_t frame, SvgSizes& svg_sizes) const {
  const Family& family = family_of(values_);
  const bool moves = (!sweeps(values_) && !footage_) || !values_.among(family.motion).all().empty();
  const auto plan_frame = [&](OptionReader& options) {
    if (!moves) return family.plan(options);
    options.get(frames_option);
    return family.plan_frame(options, static_cast<double>(frame) / static_cast<double>(count_));
  };
  const auto files = footage_ ? std::make_shared<InputFiles>(
                                    GivenInputs{{footage_name_, footage_->frame(context, frame)}}, files_)
                              : files_;
  return plan_with(plan_frame, swept(values_, family.options, frame, count_), context, files, svg_sizes);
}

}  // namespace whorl
