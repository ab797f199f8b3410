#include "job/option_reader.hpp"

#include "base/check.hpp"
#include "job/lengths.hpp"

namespace whorl {

OptionReader::OptionReader(OptionValues values, Context context, std::shared_ptr<InputFiles> files,
                           SvgSizes svg_sizes)
    : values_(std::move(values)),
      context_(std::move(context)),
      files_(std::move(files)),
      svg_sizes_(std::move(svg_sizes)),
      canvas_(canvas_of(values_)) {}

void OptionReader::settle(const AnyOption& option, const std::string& value) {
  read_.insert(option.name);
  if (!option.stands_for.empty()) {
    owed_.insert(option.stands_for);
  } else if (option.role == Role::input ||
             (option.is_flag() && value != "true" && !(option.keeps_false && has(option))) ||
             (option.omits_default && value == option.default_text())) {
    omit(option);
  } else {
    record_[option.name] = value;
  }
}

std::optional<std::string> OptionReader::read(const AnyOption& option) {
  if (!has(option) && !option.is_flag() && option.default_text().empty()) return std::nullopt;
  const std::string text = option.spelled(values_.given(option).value_or(option.default_text()));
  settle(option, text);
  return text;
}

std::vector<std::string> OptionReader::list(const AnyOption& option) {
  if (has(option)) settle(option, quote(option));
  return values_.items(option);
}

std::int64_t OptionReader::get(const Option<std::int64_t>& option, std::int64_t usual) {
  settle(option, std::to_string(usual));
  return find(option).value_or(usual);
}

double OptionReader::get(const Option<double>& option, double usual) {
  settle(option, fmt::format("{}", usual));
  return find(option).value_or(usual);
}

std::optional<double> OptionReader::find_printed_length(const Option<std::string>& option) {
  const auto text = find(option);
  if (!text) return std::nullopt;
  canvas_.is_print = true;
  return canvas_.pixels_in(parse_length(*text, option.name));
}

void OptionReader::complete(Job& job, const Options& declared) && {
  for (const std::string& name : owed_) WHORL_CHECK(record_.contains(name) ? name : "nothing", ==, name);
  job.settings = record_;
  job.settings.merge(canvas_.settings_for(job.shape.size));
  job.canvas = canvas_;
  job.assumed = std::move(assumed_);
  job.inputs = std::move(inputs_);
  for (const AnyOption& option : declared) {
    if (option.omits_default && read_.contains(option.name) && !record_.contains(option.name))
      job.defaults[option.name] = option.default_text();
  }
}

std::vector<std::string> OptionReader::warnings(const Options& options) const {
  std::vector<std::string> all = warnings_;
  for (const AnyOption& option : options) {
    if (values_.is_set(option) && !read_.contains(option.name))
      all.push_back(fmt::format("--{} has no effect with these other options", option.name));
  }
  return all;
}

}  // namespace whorl
