#include "job/option_values.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

constexpr const char* break_inside_item = "\u2028";

std::string text_of_value(const OptionValues::Value& value) {
  const auto* items = std::get_if<OptionValues::Items>(&value);
  return items != nullptr ? list_as_text(*items) : std::get<std::string>(value);
}

}  // namespace

std::string list_as_text(const std::vector<std::string>& items) {
  std::vector<std::string> lines = items;
  for (std::string& line : lines) line = replaced(line, "\n", break_inside_item);
  return join(lines, "\n");
}

OptionValues::OptionValues(const Settings& settings) : values_(settings.begin(), settings.end()) {}

Settings OptionValues::as_text() const {
  Settings settings;
  for (const auto& [name, value] : values_) settings[name] = text_of_value(value);
  return settings;
}

std::string OptionValues::as_flags(const Options& options) const {
  std::string flags;
  for (const auto& entry : values_) {
    const AnyOption& option = find_option(options, entry.first);
    for (const std::string& item : is_set(option) ? items(option) : Items())
      flags += " --" + option.name + (option.is_flag() ? "" : " " + shell_quoted(item));
  }
  return flags;
}

OptionValues OptionValues::among(const Options& options) const {
  OptionValues chosen = *this;
  std::erase_if(chosen.values_, [&](const auto& entry) { return !has_option(options, entry.first); });
  return chosen;
}

void OptionValues::make_optional(const Options& options) {
  for (const AnyOption& option : options) optional_.insert(option.name);
}

OptionValues OptionValues::without_optional() const {
  OptionValues needed = *this;
  for (const std::string& name : optional_) needed.erase(name);
  return needed;
}

bool OptionValues::is_set(const AnyOption& option) const {
  return has(option) && !(option.is_flag() && given(option) == "false");
}

std::optional<std::string> OptionValues::given(const AnyOption& option) const {
  return has(option) ? std::optional(text_of_value(values_.at(option.name))) : std::nullopt;
}

OptionValues::Items OptionValues::items(const AnyOption& option) const {
  if (!has(option)) return {};
  const Value& value = values_.at(option.name);
  if (const auto* items = std::get_if<Items>(&value)) return *items;
  if (!option.is_list) return {std::get<std::string>(value)};
  Items lines = split(std::get<std::string>(value), '\n');
  for (std::string& line : lines) line = replaced(line, break_inside_item, "\n");
  return lines;
}

void OptionValues::refuse(const Options& options, std::string_view reason) const {
  for (const AnyOption& option : options) {
    if (is_set(option)) fail(Fault::usage, "--{} does not work {}; leave it out", option.name, reason);
  }
}

OptionValues OptionValues::over(OptionValues job, const Options& options) const {
  const auto meaning = [](const AnyOption& option) {
    return option.stands_for.empty() ? option.name : option.stands_for;
  };
  for (const AnyOption& flag : options) {
    if (!has(flag)) continue;
    for (const AnyOption& other : options) {
      if (meaning(other) == meaning(flag)) job.erase(other.name);
    }
  }
  for (const std::string& name : switched_off_) job.erase(name);
  for (const auto& [name, value] : values_) job.set(name, value);
  return job;
}

}  // namespace whorl
