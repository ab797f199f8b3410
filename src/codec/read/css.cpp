#include "codec/read/css.hpp"

#include <algorithm>
#include <optional>
#include <set>

#include "base/text.hpp"

namespace whorl {
namespace {

constexpr std::size_t longest_css_value = 4096;
constexpr int most_variables_in_a_value = 100;

/// The first of `stops` that lies outside all quotes and brackets, or the text's size.
std::size_t find_outside(std::string_view text, std::size_t at, std::string_view stops) {
  for (int depth = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (depth == 0 && stops.find(letter) != std::string_view::npos) return at;
    if (letter == '"' || letter == '\'') at = std::min(text.find(letter, at + 1), text.size());
    if (letter == '(' || letter == '{') ++depth;
    if (letter == ')' || letter == '}') depth = std::max(depth - 1, 0);
  }
  return text.size();
}

/// Where the bracket that opens at `start` closes, or the text's size.
std::size_t closing_bracket(std::string_view text, std::size_t start) {
  return find_outside(text, start + 1, ")}");
}

/// The value with each var() replaced, or nothing if one has no value or they never end.
std::optional<std::string> with_variables(const std::string& value, const CssStyle& variables) {
  std::string text = value;
  int left = most_variables_in_a_value;
  for (std::size_t start = text.find("var("); start != std::string::npos; start = text.find("var(")) {
    const std::size_t end = closing_bracket(text, start + 3);
    const std::string inside = text.substr(start + 4, end - start - 4);
    const std::size_t comma = inside.find(',');
    const auto known = variables.find(std::string(trimmed(inside.substr(0, comma))));
    if (known == variables.end() && comma == std::string::npos) return std::nullopt;
    text.replace(start, end + 1 - start, known != variables.end() ? known->second : inside.substr(comma + 1));
    if (--left < 0 || text.size() > longest_css_value) return std::nullopt;
  }
  return text;
}

std::string without_comments(std::string_view text) {
  std::string plain;
  for (std::size_t start = text.find("/*"); start != std::string_view::npos; start = text.find("/*")) {
    plain += text.substr(0, start);
    text.remove_prefix(std::min(text.find("*/", start + 2), text.size() - 2) + 2);
  }
  return plain.append(text);
}

bool passes_step(pugi::xml_node element, std::string_view step) {
  if (element.type() != pugi::node_element) return false;
  const std::vector<std::string> classes = css_words(element.attribute("class").value());
  for (std::size_t at = 0, end = 0; at < step.size(); at = end) {
    end = std::min(step.find_first_of(".#:", at + 1), step.size());
    const std::string_view test = step.substr(at, end - at);
    const bool passes = test[0] == '.'   ? std::ranges::count(classes, test.substr(1)) > 0
                        : test[0] == '#' ? test.substr(1) == element.attribute("id").value()
                        : test[0] == ':' ? element.parent().type() == pugi::node_document
                                         : test == "*" || test == local_name(element.name());
    if (!passes) return false;
  }
  return true;
}

bool passes_steps(pugi::xml_node element, const std::vector<std::string>& steps) {
  bool is_adjacent = true;
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    if (*step == ">") {
      is_adjacent = true;
      continue;
    }
    while (!is_adjacent && !element.empty() && !passes_step(element, *step)) element = element.parent();
    if (!passes_step(element, *step)) return false;
    element = element.parent();
    is_adjacent = false;
  }
  return true;
}

}  // namespace

std::vector<std::string> css_words(std::string_view text) {
  std::vector<std::string> words;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find_first_of(" \t\r\n,", at), text.size());
    if (end > at) words.emplace_back(text.substr(at, end - at));
  }
  return words;
}

std::vector<StyleSheet::Declaration> StyleSheet::declarations_in(std::string_view text) {
  std::vector<Declaration> all;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = find_outside(text, at, ";");
    const std::string_view item = text.substr(at, end - at);
    const std::size_t colon = item.find(':');
    if (colon == std::string_view::npos) continue;
    const std::size_t mark = item.find("!important", colon);
    all.push_back({std::string(trimmed(item.substr(0, colon))),
                   std::string(trimmed(item.substr(0, mark).substr(colon + 1))),
                   mark != std::string_view::npos});
  }
  return all;
}

CssStyle StyleSheet::parsed(std::string_view declarations) {
  CssStyle style;
  for (const Declaration& each : declarations_in(declarations)) style[each.property] = each.value;
  return style;
}

void StyleSheet::add_rule(const std::string& selector, std::string_view block) {
  const std::vector<std::string> steps = css_words(replaced(selector, ">", " > "));
  if (steps.empty() || replaced(selector, ":root", "").find_first_of(":[+~|\\") != std::string::npos) {
    others_.push_back(selector + "{" + std::string(block));
    return;
  }
  int specificity = 0;
  for (const char letter : selector)
    specificity += letter == '#' ? 10000 : letter == '.' || letter == ':' ? 100 : 0;
  for (const std::string& step : steps) specificity += step.find_first_of(".#:*>") != 0 ? 1 : 0;
  const std::string& last = steps.back();
  const std::size_t key = std::min(last.find_first_of(".#"), last.size());
  index_.emplace(last.substr(key, last.find_first_of(".#:", key + 1) - key), rules_.size());
  rules_.push_back({steps, specificity, declarations_in(block)});
}

void StyleSheet::add(std::string_view text) {
  const std::string plain = without_comments(text);
  for (std::size_t at = 0; at < plain.size(); ++at) {
    const std::size_t end = find_outside(plain, at, "{;");
    const std::string head(trimmed(std::string_view(plain).substr(at, end - at)));
    const bool has_block = end < plain.size() && plain[end] == '{';
    at = has_block ? closing_bracket(plain, end) : end;
    if (head.starts_with("@media") && (head.ends_with("dark)") || head.ends_with("print"))) continue;
    if (head.starts_with('@')) {
      others_.push_back(lower_case(head.substr(0, head.find_first_of(" \t\r\n\"'("))));
    } else if (has_block) {
      for (const std::string& selector : split(head, ','))
        add_rule(selector, std::string_view(plain).substr(end + 1, at - end - 1));
    }
  }
}

CssStyle StyleSheet::style_of(pugi::xml_node element, CssStyle already) const {
  std::vector<std::string> keys = {"", "#" + std::string(element.attribute("id").value())};
  for (const std::string& name : css_words(element.attribute("class").value())) keys.push_back("." + name);
  std::set<std::pair<int, std::size_t>> matching;
  for (const std::string& key : keys) {
    for (auto [entry, end] = index_.equal_range(key); entry != end; ++entry) {
      const Rule& rule = rules_[entry->second];
      if (passes_steps(element, rule.steps)) matching.emplace(rule.specificity, entry->second);
    }
  }
  const std::vector<Declaration> own = declarations_in(without_comments(element.attribute("style").value()));
  for (const bool is_important : {false, true}) {
    const auto take = [&](const std::vector<Declaration>& declarations) {
      for (const Declaration& each : declarations) {
        if (each.is_important == is_important) already[each.property] = each.value;
      }
    };
    for (const auto& match : matching) take(rules_[match.second].declarations);
    take(own);
  }
  return already;
}

CssStyle variables_of(const CssStyle& style, const CssStyle& inherited) {
  CssStyle all(style.lower_bound("--"), style.lower_bound("-."));
  all.insert(inherited.begin(), inherited.end());
  for (auto& entry : all) entry.second = with_variables(entry.second, all).value_or("unset");
  return all;
}

std::string plain_css_value(const std::string& property, const std::string& value,
                            const CssStyle& variables) {
  static const CssStyle own_initials = StyleSheet::parsed(
      "opacity:1; stop-opacity:1; flood-opacity:1; stop-color:black; flood-color:black; clip-path:none; "
      "filter:none; mask:none; transform:none; display:inline; mix-blend-mode:normal");
  static const CssStyle inherited_initials = StyleSheet::parsed(
      "fill:black; color:black; stroke:none; fill-opacity:1; stroke-opacity:1; stroke-width:1; "
      "stroke-dasharray:none; visibility:visible");
  std::string plain = with_variables(value, variables).value_or("unset");
  if (plain == "initial" && inherited_initials.contains(property)) return inherited_initials.at(property);
  if (plain == "initial" || plain == "unset") {
    if (own_initials.contains(property)) return own_initials.at(property);
    if (plain == "unset") return "inherit";
  }
  constexpr std::string_view schemes = "light-dark(";
  if (plain.starts_with(schemes))
    plain = plain.substr(schemes.size(), find_outside(plain, schemes.size(), ",") - schemes.size());
  // The colour before it is the same one in sRGB, and is what a screen shows.
  return plain.substr(0, std::min(plain.find("icc-color("), plain.find("device-cmyk(", 1)));
}

bool is_css_colour(std::string_view value) {
  if (value.starts_with("rgb") || value.starts_with("hsl")) return value.find(')') + 1 == value.size();
  return !value.empty() && value.find_first_of(" (") == std::string::npos && value != "none" &&
         value != "transparent" && value != "inherit" && value != "initial";
}

}  // namespace whorl
