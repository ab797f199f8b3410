#include "job/settings.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "job/lengths.hpp"

namespace whorl {
namespace {

/// Nothing unless there are exactly `count` whole numbers.
std::vector<std::int64_t> parse_integers(const std::string& text, char separator, std::size_t count) {
  std::vector<std::int64_t> numbers;
  for (const std::string& part : split(text, separator)) {
    const auto number = parse_integer(part);
    if (!number) return {};
    numbers.push_back(*number);
  }
  if (numbers.size() != count) return {};
  return numbers;
}

}  // namespace

Options operator+(Options first, const Options& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::vector<std::string> names_of(const Options& options) {
  std::vector<std::string> names;
  for (const Option& option : options) names.push_back(option.name);
  return names;
}

const Option& find_option(const Options& options, const std::string& name, const std::string& place) {
  for (const Option& option : options) {
    if (option.name == name) return option;
  }
  fail(Fault::usage, "{}unknown option '{}'; did you mean '{}'?", place, name,
       nearest_word(name, names_of(options)));
}

std::optional<std::string> setting(const Settings& settings, const std::string& name) {
  const auto found = settings.find(name);
  if (found == settings.end()) return std::nullopt;
  return found->second;
}

bool switch_setting(const Settings& settings, const std::string& name) {
  const std::string value = setting(settings, name).value_or("false");
  if (value != "true" && value != "false") fail(Fault::usage, "{} is '{}'; use true or false", name, value);
  return value == "true";
}

std::optional<std::int64_t> integer_setting(const Settings& settings, const std::string& name,
                                            std::int64_t least, std::int64_t most) {
  const auto text = setting(settings, name);
  if (!text) return std::nullopt;
  const auto value = parse_integer(trimmed(*text));
  if (!value || *value < least || *value > most) {
    fail(Fault::usage, "--{} is '{}'; use a whole number from {} to {}", name, *text, least, most);
  }
  return value;
}

std::optional<double> number_setting(const Settings& settings, const std::string& name, double least,
                                     double most) {
  const auto text = setting(settings, name);
  if (!text) return std::nullopt;
  const auto value = parse_number(*text);
  if (!value || *value < least || *value > most)
    fail(Fault::usage, "--{} is '{}'; use a number from {} to {}", name, *text, least, most);
  return value;
}

std::optional<std::vector<double>> number_list_setting(const Settings& settings, const std::string& name,
                                                       std::string_view form, double most) {
  const auto text = setting(settings, name);
  if (!text) return std::nullopt;
  const std::vector<std::string> parts = split(*text, ',');
  std::vector<double> numbers;
  for (const std::string& part : parts) {
    const auto number = parse_number(part);
    if (!number || std::abs(*number) > most || parts.size() != split(form, ',').size())
      fail(Fault::usage, "--{} is '{}'; use {}, with numbers up to {}", name, *text, form, most);
    numbers.push_back(*number);
  }
  return numbers;
}

std::size_t choice_setting(const Settings& settings, const std::string& name,
                           const std::vector<std::string>& choices) {
  const std::string text = setting(settings, name).value_or(choices.front());
  const auto found = std::find(choices.begin(), choices.end(), lower_case(trimmed(text)));
  if (found == choices.end()) {
    fail(Fault::usage, "unknown {} '{}'; use {} or {}", name, text,
         join({choices.begin(), choices.end() - 1}, ", "), choices.back());
  }
  return found - choices.begin();
}

void refuse_settings(const Settings& settings, const std::vector<std::string>& names,
                     std::string_view reason) {
  for (const std::string& name : names) {
    if (setting(settings, name).value_or("false") != "false") {
      fail(Fault::usage, "--{} does not work {}; leave it out", name, reason);
    }
  }
}

PixelSize parse_size(const std::string& text) {
  const auto sides = parse_integers(replaced(plain_spelling(text), "px", ""), 'x', 2);
  if (sides.empty() || std::min(sides[0], sides[1]) < 1 || std::max(sides[0], sides[1]) > max_image_side) {
    fail(Fault::usage,
         "--size is '{}'; use WIDTHxHEIGHT, such as 4000x3000, with sides from 1 to {} pixels, or a print "
         "size such as 100x70cm or A2",
         text, max_image_side);
  }
  return {sides[0], sides[1]};
}

Region parse_crop(const std::string& text, PixelSize image) {
  const auto numbers = parse_integers(text, ',', 4);
  if (numbers.empty()) fail(Fault::usage, "--crop is '{}'; use X,Y,WIDTH,HEIGHT in pixels", text);
  const Region crop{numbers[0], numbers[1], numbers[2], numbers[3]};
  if (crop.x < 0 || crop.y < 0 || crop.width < 1 || crop.height < 1 || crop.width > image.width - crop.x ||
      crop.height > image.height - crop.y) {
    fail(Fault::usage, "--crop {} is empty or leaves the image; choose a rectangle inside {}x{}", text,
         image.width, image.height);
  }
  return crop;
}

std::vector<std::string> list_setting(const Settings& settings, const std::string& name) {
  return settings.contains(name) ? split(settings.at(name), '\n') : std::vector<std::string>();
}

}  // namespace whorl
