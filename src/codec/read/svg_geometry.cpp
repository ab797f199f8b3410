#include "codec/read/svg_geometry.hpp"

#include <charconv>
#include <cmath>
#include <map>
#include <numbers>

#include "base/text.hpp"

namespace whorl {
namespace {

Affine transform_named(std::string_view name, std::vector<double> n) {
  const std::size_t given = n.size();
  n.resize(6);
  const double slope = std::tan(n[0] * std::numbers::pi / 180);
  if (name.ends_with("matrix")) return {n[0], n[1], n[2], n[3], n[4], n[5]};
  if (name.ends_with("translateY")) return Affine::shift(0, n[0]);
  if (name.ends_with("scaleX")) return Affine::scale(n[0], 1);
  if (name.ends_with("scaleY")) return Affine::scale(1, n[0]);
  if (name.ends_with("translate") || name.ends_with("translateX")) return Affine::shift(n[0], n[1]);
  if (name.ends_with("scale")) return Affine::scale(n[0], given > 1 ? n[1] : n[0]);
  if (name.ends_with("rotate"))
    return Affine::shift(n[1], n[2]) * Affine::turn(n[0]) * Affine::shift(-n[1], -n[2]);
  return {1, name.ends_with("skewY") ? slope : 0, name.ends_with("skewX") ? slope : 0, 1};
}

}  // namespace

std::vector<double> svg_numbers(std::string_view text) {
  std::vector<double> numbers;
  for (const char* at = text.data(); at < text.data() + text.size();) {
    double number = 0;
    const auto [end, error] = std::from_chars(at, text.data() + text.size(), number);
    if (error == std::errc() && std::isfinite(number)) numbers.push_back(number);
    at = std::max(end, at + 1);
  }
  return numbers;
}

std::optional<double> svg_length(std::string_view text, double whole) {
  const std::map<std::string_view, double> units = {{"", 1},    {"px", 1},         {"pt", 96.0 / 72},
                                                    {"pc", 16}, {"mm", 96 / 25.4}, {"cm", 96 / 2.54},
                                                    {"in", 96}, {"%", whole / 100}};
  text = trimmed(text);
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const auto unit = units.find(text.substr(end - text.data()));
  if (error != std::errc() || unit == units.end()) return std::nullopt;
  return number * unit->second;
}

Affine svg_transform(std::string_view text) {
  Affine all;
  for (const std::string& step : split(text, ')')) {
    if (const std::size_t open = step.find('('); open != std::string::npos)
      all = all *
            transform_named(trimmed(std::string_view(step).substr(0, open)), svg_numbers(step.substr(open)));
  }
  return all;
}

}  // namespace whorl
