#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "image/region.hpp"

namespace whorl {

/// Option values by name, as a user wrote them. Flags, job files and the library share the names.
using Settings = std::map<std::string, std::string>;

struct Option {
  std::string name;
  /// What the help shows for the value. A switch has none, and the value "true" or "false".
  std::string value_name;
  std::string help;
  /// A job file gives a path relative to its own folder.
  bool is_path = false;
  /// Whether it may be given several times. Its value is then the items, a line each.
  bool is_list = false;
};
using Options = std::vector<Option>;

Options operator+(Options first, const Options& second);
std::vector<std::string> names_of(const Options& options);

/// The option of that name. An unknown one is refused with the nearest known name; `place` starts the
/// message.
const Option& find_option(const Options& options, const std::string& name, const std::string& place = "");

std::optional<std::string> setting(const Settings& settings, const std::string& name);
/// The items of a list, or none.
std::vector<std::string> list_setting(const Settings& settings, const std::string& name);
bool switch_setting(const Settings& settings, const std::string& name);
std::optional<std::int64_t> integer_setting(const Settings& settings, const std::string& name,
                                            std::int64_t least, std::int64_t most);
std::optional<double> number_setting(const Settings& settings, const std::string& name, double least,
                                     double most);
/// As many numbers as `form` shows, such as "X,Y", none of them larger than `most`.
std::optional<std::vector<double>> number_list_setting(const Settings& settings, const std::string& name,
                                                       std::string_view form, double most);
/// The place of the value among `choices`, whose first is the default.
std::size_t choice_setting(const Settings& settings, const std::string& name,
                           const std::vector<std::string>& choices);

/// Refuses the first of `names` that is set. `reason` completes "--NAME does not work".
void refuse_settings(const Settings& settings, const std::vector<std::string>& names,
                     std::string_view reason);

/// "WxH" in pixels.
PixelSize parse_size(const std::string& text);

/// "X,Y,W,H", which must lie inside the image.
Region parse_crop(const std::string& text, PixelSize image);

}  // namespace whorl
