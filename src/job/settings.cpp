#include "job/settings.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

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

const Option& find_option(const Options& options, const std::string& name, const std::string& place) {
  std::vector<std::string> names;
  for (const Option& option : options) {
    if (option.name == name) return option;
    names.push_back(option.name);
  }
  fail(Fault::usage, "{}unknown option '{}'; did you mean '{}'?", place, name, nearest_word(name, names));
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

PixelSize parse_size(const std::string& text) {
  std::string plain = lower_case(text);
  constexpr std::string_view times_sign = "\u00d7";
  if (const auto at = plain.find(times_sign); at != std::string::npos)
    plain.replace(at, times_sign.size(), "x");
  const auto sides = parse_integers(plain, 'x', 2);
  if (sides.empty() || std::min(sides[0], sides[1]) < 1 || std::max(sides[0], sides[1]) > max_image_side) {
    fail(Fault::usage, "--size is '{}'; use WIDTHxHEIGHT, such as 4000x3000, with sides from 1 to {} pixels",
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

}  // namespace whorl
