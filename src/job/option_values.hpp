#pragma once

#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <variant>

#include "job/option.hpp"

namespace whorl {

/// Options as plain text by name, as files record them and as the public library takes them. A list has a
/// line for each item, and a line break inside an item is written as U+2028.
using Settings = std::map<std::string, std::string>;

/// What a user gave as flags, in a job file or as keywords. A command reads it once, into typed values.
class OptionValues {
 public:
  using Items = std::vector<std::string>;
  using Value = std::variant<std::string, Items>;

  OptionValues() = default;
  OptionValues(const Settings& settings);  // NOLINT(google-explicit-constructor)
  OptionValues(std::initializer_list<Settings::value_type> settings) : OptionValues(Settings(settings)) {}

  void set(const std::string& name, Value value) {
    values_[name] = std::move(value);
    optional_.erase(name);
  }
  void erase(const std::string& name) { values_.erase(name); }
  /// Also takes it out of the values that these go `over`.
  void switch_off(const std::string& name) {
    erase(name);
    switched_off_.insert(name);
  }
  [[nodiscard]] const std::map<std::string, Value>& all() const { return values_; }
  [[nodiscard]] Settings as_text() const;
  /// For a shell, with a space before each. `options` declares them all.
  [[nodiscard]] std::string as_flags(const Options& options) const;
  /// Only the values of these.
  [[nodiscard]] OptionValues among(const Options& options) const;

  [[nodiscard]] bool has(const AnyOption& option) const { return values_.contains(option.name); }
  /// The same, except for a flag that is turned off.
  [[nodiscard]] bool is_set(const AnyOption& option) const;
  /// The text that was given, with no default.
  [[nodiscard]] std::optional<std::string> given(const AnyOption& option) const;
  /// Those of a list, or else the one value, if it is given.
  [[nodiscard]] Items items(const AnyOption& option) const;

  /// The given value or else the declared default. It refuses what the declaration does not allow.
  template <typename T>
  [[nodiscard]] T get(const Option<T>& option) const {
    return option.parse(given(option).value_or(option.default_text()));
  }
  /// The same with no default.
  template <typename T>
  [[nodiscard]] std::optional<T> find(const Option<T>& option) const {
    return has(option) ? std::optional(get(option)) : std::nullopt;
  }

  /// Refuses the first of `options` that is set. `reason` completes "--NAME does not work".
  void refuse(const Options& options, std::string_view reason) const;

  /// These over those of a job file. A value also removes any that says the same thing in another way.
  [[nodiscard]] OptionValues over(OptionValues job, const Options& options) const;

  /// Marks values that came for another output, and so are no fault where they have no use.
  void make_optional(const Options& options);
  [[nodiscard]] OptionValues without_optional() const;

 private:
  std::map<std::string, Value> values_;
  std::set<std::string> optional_;
  std::set<std::string> switched_off_;
};

/// A list as `Settings` holds it.
std::string list_as_text(const std::vector<std::string>& items);

}  // namespace whorl
