#include "job/option.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {

using Kind = AnyValueType::Kind;

ValueType<bool> flag_value() {
  return {};
}

ValueType<std::int64_t> integer_value(std::string form, std::int64_t least, std::int64_t most) {
  return {{Kind::integer, std::move(form), static_cast<long double>(least), static_cast<long double>(most)}};
}

ValueType<double> number_value(std::string form, double least, double most) {
  return {{Kind::number, std::move(form), least, most}};
}

ValueType<std::string> text_value(std::string form, double least, double most) {
  return {{Kind::text, std::move(form), least, most}};
}

ValueType<std::string> path_value(std::string form) {
  return {{Kind::path, std::move(form)}};
}

ValueType<std::string> name_value(const std::vector<std::string>& names, std::string form) {
  return {{Kind::choice, form.empty() ? join(names, "|") : std::move(form), 0, 0, names}};
}

AnyOption::AnyOption(std::string own_name, const AnyValueType& own_type, std::string own_help,
                     OptionTraits traits)
    : OptionTraits(std::move(traits)), name(std::move(own_name)), type(own_type), help(std::move(own_help)) {}

std::string AnyOption::default_text() const {
  return usual.empty() && !type.choices.empty() ? type.choices.front() : usual;
}

std::string AnyOption::description() const {
  std::vector<std::string> facts;
  const bool is_numeric = type.kind == Kind::integer || type.kind == Kind::number;
  // Wider ranges only guard the arithmetic, and would be noise here.
  if (is_numeric && type.least >= 0 && type.most <= 1e7)
    facts.push_back(fmt::format("{} to {}", static_cast<double>(type.least), static_cast<double>(type.most)));
  if (const std::string text = usually.empty() ? default_text() : usually; !text.empty())
    facts.push_back("default: " + text);
  const bool hides_choices = !type.choices.empty() && type.form.find('|') == std::string::npos;
  return help + (hides_choices ? ": " + join(type.choices, ", ") : "") +
         (facts.empty() ? "" : " (" + join(facts, "; ") + ")");
}

AnyOption AnyOption::described(std::string other_help, std::string other_usually) const {
  AnyOption copy = *this;
  copy.help = std::move(other_help);
  copy.usually = std::move(other_usually);
  return copy;
}

std::string AnyOption::spelled(const std::string& text) const {
  if (type.kind == Kind::integer) return std::to_string(integer_in(text));
  if (type.kind == Kind::number) return fmt::format("{}", number_in(text));
  if (type.kind == Kind::choice) return type.choices[place_of_choice(text)];
  if (is_flag() && !text.empty() && text != "true" && text != "false")
    fail(Fault::usage, "{} is '{}'; use true or false", name, text);
  return text;
}

std::size_t AnyOption::place_of_choice(const std::string& text) const {
  const std::vector<std::string>& choices = type.choices;
  const std::string plain = lower_case(trimmed(text));
  for (std::size_t place = 0; place < choices.size(); ++place) {
    if (plain == choices[place] || plain == choices[place] + choice_suffix) return place;
  }
  fail(Fault::usage, "unknown {} '{}'; use {} or {}", name, text,
       join({choices.begin(), choices.end() - 1}, ", "), choices.back());
}

std::int64_t AnyOption::integer_in(const std::string& text) const {
  const auto least = static_cast<std::int64_t>(type.least);
  const auto most = static_cast<std::int64_t>(type.most);
  const auto value = parse_integer(text);
  if (!value || *value < least || *value > most)
    fail(Fault::usage, "--{} is '{}'; use a whole number from {} to {}", name, text, least, most);
  return *value;
}

double AnyOption::number_in(const std::string& text) const {
  const auto least = static_cast<double>(type.least);
  const auto most = static_cast<double>(type.most);
  const auto value = parse_number(text);
  if (!value || *value < least || *value > most)
    fail(Fault::usage, "--{} is '{}'; use a number from {} to {}", name, text, least, most);
  return *value;
}

Options operator+(Options first, const Options& second) {
  for (const AnyOption& option : second) {
    if (!has_option(first, option.name)) first.push_back(option);
  }
  return first;
}

Options in_group(const std::string& group, Options options) {
  for (AnyOption& option : options) option.group = group;
  return options;
}

Options without(Options options, const Options& unwanted) {
  std::erase_if(options, [&](const AnyOption& option) { return has_option(unwanted, option.name); });
  return options;
}

bool has_option(const Options& options, const std::string& name) {
  return std::any_of(options.begin(), options.end(),
                     [&](const AnyOption& option) { return option.name == name; });
}

const AnyOption& find_option(const Options& options, const std::string& name, const std::string& place) {
  std::vector<std::string> names;
  for (const AnyOption& option : options) {
    if (option.name == name) return option;
    names.push_back(option.name);
  }
  fail(Fault::usage, "{}unknown option '{}'; did you mean '{}'?", place, name, nearest_word(name, names));
}

}  // namespace whorl
