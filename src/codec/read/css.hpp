#pragma once

#include <map>
#include <string>
#include <vector>

#include "codec/read/svg_elements.hpp"

// As much of CSS as it takes to see what an SVG's renderer would pass over.

namespace whorl {

/// Values by property.
using CssStyle = std::map<std::string, std::string>;

class StyleSheet {
 public:
  /// Such as "a:1; b:2".
  static CssStyle parsed(std::string_view declarations);

  void add(std::string_view text);

  /// The declarations that win for an element, of the rules, its style attribute and what it has `already`.
  [[nodiscard]] CssStyle style_of(pugi::xml_node element, CssStyle already) const;

  /// The names of its at-rules, such as "@import", and all of each rule whose selector is not understood.
  [[nodiscard]] const std::vector<std::string>& others() const { return others_; }

 private:
  struct Declaration {
    std::string property;
    std::string value;
    bool is_important = false;
  };
  struct Rule {
    /// Each is ">", or tests one element, as "g.a#b" does.
    std::vector<std::string> steps;
    int specificity = 0;
    std::vector<Declaration> declarations;
  };

  static std::vector<Declaration> declarations_in(std::string_view text);
  void add_rule(const std::string& selector, std::string_view block);

  std::vector<Rule> rules_;
  /// By a class or an id that their element must have, or by "".
  std::multimap<std::string, std::size_t> index_;
  std::vector<std::string> others_;
};

/// The variables that an element has: those of its style, worked out, and the inherited ones.
CssStyle variables_of(const CssStyle& style, const CssStyle& inherited);

/// A value as a light screen shows it, without variables, colours for a press, `initial` and `unset`.
std::string plain_css_value(const std::string& property, const std::string& value, const CssStyle& variables);

/// Whether it is a name, a number or a function that could be one visible colour.
bool is_css_colour(std::string_view value);

/// The parts between spaces and commas.
std::vector<std::string> css_words(std::string_view text);

}  // namespace whorl
