#include "patterns/frame_planner.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "deliver/film.hpp"
#include "patterns/common/input_picture.hpp"

namespace whorl {
namespace {

bool sweeps(const OptionValues& values) {
  return values.has(sweep_option) || values.has(zoom_option);
}

}  // namespace

FramePlanner::FramePlanner(const OptionValues& values, const Context& context, const GivenInputs& given,
                           SvgSizes svg_sizes, Pace pace)
    : values_(values),
      footage_name_(picture_file(values, given)),
      files_(std::make_shared<InputFiles>(given, true)),
      svg_sizes_(std::move(svg_sizes)) {
  const Family& family = family_of(values);
  values.refuse(without(motion_options(), options_for(family, motion_options()) + family.motion),
                "with --pattern " + family.name);
  constexpr std::int64_t most_frames = 100000;
  const bool takes_all = lower_case(trimmed(values.get(frames_option))) == "all";
  count_ = takes_all ? most_frames + 1 : parse_integer(values.get(frames_option)).value_or(0);
  if (count_ > 0) footage_ = Footage::open(context, footage_name_, std::min(count_, most_frames + 1), pace);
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
  if (values_.has(zoom_option) && !values_.has(size_option)) values_.set(size_option.name, "1920x1080");
  if (values_.has(size_option) && !values_.has(zoom_option)) return;
  const Job first = plan(context, 0).job;
  const Job last = plan(context, values_.get(there_and_back_option) ? count_ / 2 : count_ - 1).job;
  if (!values_.has(size_option))
    values_.set(
        size_option.name,
        (first.shape.size.area() < last.shape.size.area() ? last : first).settings.at(size_option.name));
  for (const AnyOption& option : family_of(values_).held_by_zoom) {
    const auto number_in = [&](const Job& job) { return std::stoi(job.settings.at(option.name)); };
    if (values_.has(zoom_option) && !values_.all().contains(option.name) &&
        first.settings.contains(option.name))
      values_.set(option.name, std::to_string(std::max(number_in(first), number_in(last))));
  }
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
  Plan planned =
      plan_with(plan_frame, swept(values_, family.options, frame, count_), context, files, svg_sizes);
  if (footage_) std::ranges::copy(footage_->warnings(), std::back_inserter(planned.warnings));
  return planned;
}

}  // namespace whorl
