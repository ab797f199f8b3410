#include "codec/read/svg_geometry.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <numbers>

#include "base/text.hpp"

namespace whorl {
namespace {

std::optional<Affine> transform_named(std::string_view name, std::vector<double> n) {
  const std::size_t given = n.size();
  n.resize(6);
  const double slope = std::tan(n[0] * std::numbers::pi / 180);
  if (name.ends_with("matrix")) return Affine{n[0], n[1], n[2], n[3], n[4], n[5]};
  if (name.ends_with("translateY")) return Affine::shift(0, n[0]);
  if (name.ends_with("scaleX")) return Affine::scale(n[0], 1);
  if (name.ends_with("scaleY")) return Affine::scale(1, n[0]);
  if (name.ends_with("translate") || name.ends_with("translateX")) return Affine::shift(n[0], n[1]);
  if (name.ends_with("scale")) return Affine::scale(n[0], given > 1 ? n[1] : n[0]);
  if (name.ends_with("rotate") || name.ends_with("rotateZ"))
    return Affine::shift(n[1], n[2]) * Affine::turn(n[0]) * Affine::shift(-n[1], -n[2]);
  if (name.ends_with("skewY")) return Affine{1, slope, 0, 1};
  if (name.ends_with("skewX") || name.ends_with("skew"))
    return Affine{1, std::tan(n[1] * std::numbers::pi / 180), slope, 1};
  return std::nullopt;
}

using CssUnits = std::map<std::string_view, double>;

std::optional<double> in_css_units(std::string_view text, const CssUnits& units) {
  text = trimmed(text);
  if (text.starts_with('+')) text.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const auto unit = units.find(text.substr(end - text.data()));
  if (error != std::errc() || unit == units.end()) return std::nullopt;
  return number * unit->second;
}

std::optional<Affine> css_step(std::string_view name, const std::string& arguments, const SvgBox& box) {
  static const CssUnits angles = {
      {"", 1}, {"deg", 1}, {"grad", 0.9}, {"rad", 180 / std::numbers::pi}, {"turn", 360}};
  // Only an attribute may run its numbers together, and it has no units.
  if (arguments.find_first_not_of("0123456789+-.eE, \t\r\n") == std::string::npos)
    return transform_named(name, svg_numbers(arguments));
  std::vector<double> numbers;
  for (const std::string& word : css_words(arguments)) {
    const bool is_down = name.ends_with('Y') || !numbers.empty();
    const auto number = name.starts_with("rotate") || name.starts_with("skew")
                            ? in_css_units(word, angles)
                            : svg_length(word, name.starts_with("translate") ? box[is_down ? 3 : 2] : 1);
    if (!number) return std::nullopt;
    numbers.push_back(*number);
  }
  return transform_named(name, numbers);
}

std::optional<Affine> shift_to_origin(const std::string& origin, const SvgBox& box) {
  static const CssStyle keywords = {
      {"left", "0"}, {"top", "0"}, {"center", "50%"}, {"right", "100%"}, {"bottom", "100%"}};
  std::vector<std::string> words = css_words(lower_case(origin));
  words.resize(2, words.empty() ? "0" : "center");
  if (words[0] == "top" || words[0] == "bottom" || words[1] == "left" || words[1] == "right")
    std::swap(words[0], words[1]);
  const auto along = [&](int axis) {
    return svg_length(keywords.contains(words[axis]) ? keywords.at(words[axis]) : words[axis], box[2 + axis]);
  };
  const auto x = along(0);
  const auto y = along(1);
  return x && y ? std::optional(Affine::shift(box[0] + *x, box[1] + *y)) : std::nullopt;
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
  return in_css_units(text, {{"", 1},
                             {"px", 1},
                             {"pt", 96.0 / 72},
                             {"pc", 16},
                             {"mm", 96 / 25.4},
                             {"cm", 96 / 2.54},
                             {"in", 96},
                             {"%", whole / 100}});
}

Affine svg_transform(std::string_view text) {
  return css_transform(text, "", {}).value_or(Affine());
}

bool any_overlap(const std::vector<SvgBox>& boxes) {
  for (auto one = boxes.begin(); one != boxes.end(); ++one) {
    const auto meets = [&](const SvgBox& other) {
      const auto along = [&](int axis) {
        return std::max((*one)[axis], other[axis]) + 1e-2 <
               std::min((*one)[axis] + (*one)[axis + 2], other[axis] + other[axis + 2]);
      };
      return along(0) && along(1);
    };
    if (std::any_of(boxes.begin(), one, meets)) return true;
  }
  return false;
}

std::string transform_text(const CssStyle& style, const std::string& attribute) {
  std::string text;
  for (const char* step : {"translate", "rotate", "scale"}) {
    if (style.contains(step) && style.at(step) != "none")
      text += std::string(step) + "(" + style.at(step) + ") ";
  }
  return text + (style.contains("transform") ? style.at("transform") : attribute);
}

std::optional<Affine> css_transform(std::string_view text, const std::string& origin, const SvgBox& box) {
  const auto shift = shift_to_origin(origin, box);
  if (!shift) return std::nullopt;
  Affine all = *shift;
  for (const std::string& step : split(text, ')')) {
    const std::size_t open = step.find('(');
    if (open == std::string::npos) continue;
    const auto own = css_step(trimmed(std::string_view(step).substr(0, open)), step.substr(open + 1), box);
    if (!own) return std::nullopt;
    all = all * *own;
  }
  return all * Affine::shift(-shift->x, -shift->y);
}

}  // namespace whorl
