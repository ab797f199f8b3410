#pragma once

#include <map>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <vector>

// As much of CSS as it takes to see what an SVG's renderer would pass over.

namespace whorl {

/// Values by property.
using CssStyle = std::map<std::string, std::string>;

/// An element's or an attribute's, without its prefix.
std::string_view local_name(const char* name);

class StyleSheet {
 public:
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

/// The value with each var() replaced, or nothing if one has no value or they never end.
std::optional<std::string> with_variables(const std::string& value, const CssStyle& variables);

/// Where the bracket that opens at `start` closes, or the text's size.
std::size_t closing_bracket(std::string_view text, std::size_t start);

/// The parts between spaces and commas.
std::vector<std::string> css_words(std::string_view text);

}  // namespace whorl
