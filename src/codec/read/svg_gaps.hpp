#pragma once

#include <set>

#include "codec/read/css.hpp"

// What librsvg passes over in silence, and Whorl cannot mend.

namespace whorl {

/// Collects doubts, each of which names a feature and says how to export it.
class SvgGaps {
 public:
  /// Whether an attribute of this name is a property that matters here.
  static bool is_property(std::string_view name);

  void look_at_element(pugi::xml_node element);
  void look_at_property(const std::string& property, const std::string& value);
  /// One of `StyleSheet::others`, which may lose against what is mended.
  void look_at_rule(const std::string& rule, bool has_mended_values);

  void add(std::string doubt);
  void note_link();
  void note(std::string_view feature, std::string_view remedy = "flatten it in the program that made it");

  [[nodiscard]] std::vector<std::string> doubts() const { return {doubts_.begin(), doubts_.end()}; }

 private:
  void look_at_value(std::string_view property, const std::string& plain);

  std::set<std::string> doubts_;
};

}  // namespace whorl
