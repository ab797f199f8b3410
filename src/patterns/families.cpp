#include "patterns/families.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "deliver/film.hpp"
#include "patterns/common/sweep.hpp"

namespace whorl {
namespace {

Options of_all_families(Options Family::*part) {
  Options all;
  for (const Family& family : families()) all = all + family.*part;
  return all;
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

}  // namespace whorl
