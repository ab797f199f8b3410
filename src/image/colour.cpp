#include "image/colour.hpp"

#include <map>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {

std::optional<Colour> parse_colour(std::string_view text) {
  static const std::map<std::string, std::string> named = {
      {"black", "000000"},   {"silver", "c0c0c0"}, {"gray", "808080"}, {"grey", "808080"},
      {"white", "ffffff"},   {"maroon", "800000"}, {"red", "ff0000"},  {"purple", "800080"},
      {"fuchsia", "ff00ff"}, {"green", "008000"},  {"lime", "00ff00"}, {"olive", "808000"},
      {"yellow", "ffff00"},  {"navy", "000080"},   {"blue", "0000ff"}, {"teal", "008080"},
      {"aqua", "00ffff"},    {"orange", "ffa500"}, {"cyan", "00ffff"}, {"magenta", "ff00ff"}};
  std::string hex = lower_case(trimmed(text));
  if (const auto found = named.find(hex); found != named.end()) hex = found->second;
  if (hex.starts_with('#')) hex.erase(0, 1);
  if (hex.size() == 3) hex = {hex[0], hex[0], hex[1], hex[1], hex[2], hex[2]};
  if (hex.size() != 6 || hex.find_first_not_of("0123456789abcdef") != std::string::npos) return std::nullopt;
  const auto channel = [&](std::size_t index) {
    return static_cast<std::uint8_t>(std::stoi(hex.substr(2 * index, 2), nullptr, 16));
  };
  return Colour{channel(0), channel(1), channel(2), 255};
}

Colour parse_background(std::string_view text) {
  if (const auto colour = parse_colour(text)) return *colour;
  const std::string name = lower_case(trimmed(text));
  if (name != "none" && name != "transparent")
    fail(Fault::usage, "unknown background '{}'; use a colour such as '#1a2b3c' or black, or none", text);
  return {};
}

std::string format_background(Colour colour) {
  return colour[3] == 0 ? "none" : fmt::format("#{:02x}{:02x}{:02x}", colour[0], colour[1], colour[2]);
}

}  // namespace whorl
