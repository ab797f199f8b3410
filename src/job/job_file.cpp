#include "job/job_file.hpp"

#include <toml++/toml.h>
#include <algorithm>

#include <sstream>

#include "base/error.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "job/text_encoding.hpp"

namespace whorl {
namespace {

constexpr std::size_t max_job_file_bytes = 1 << 20;
constexpr std::string_view saved_mark = "# Saved by Whorl ";

/// toml++ would round a decimal to a double, so take it from the source, whose columns count characters.
std::string number_as_written(const toml::node& node, std::string_view text) {
  std::size_t at = 0;
  for (std::size_t line = 1; line < node.source().begin.line; ++line) at = text.find('\n', at) + 1;
  for (std::size_t column = 1; column < node.source().begin.column; ++column) {
    do ++at;
    while ((text[at] & 0xc0) == 0x80);
  }
  std::string number(text.substr(at, text.find_first_of(" \t\r\n,]#", at) - at));
  std::erase(number, '_');
  return number;
}

std::optional<std::string> scalar_text(const toml::node& node, std::string_view text) {
  if (node.is_string()) return node.as_string()->get();
  if (node.is_boolean()) return node.as_boolean()->get() ? "true" : "false";
  if (node.is_integer()) return std::to_string(node.as_integer()->get());
  if (node.is_floating_point()) return number_as_written(node, text);
  return std::nullopt;
}

/// An array is a list's items, or else the parts of one value.
std::optional<OptionValues::Value> value_of(const AnyOption& option, const toml::node& node,
                                            std::string_view text) {
  if (!node.is_array()) return scalar_text(node, text);
  std::vector<std::string> items;
  for (const toml::node& item : *node.as_array()) {
    const auto value = scalar_text(item, text);
    if (!value) return std::nullopt;
    items.push_back(*value);
  }
  if (option.is_list) return items;
  return join(items, std::string(1, option.array_separator));
}

bool is_toml(const std::string& text) {
  try {
    static_cast<void>(toml::parse(text));
    return true;
  } catch (const toml::parse_error&) {
    return false;
  }
}

/// It may also open, continue or close an array.
bool is_toml_line(const std::string& line) {
  return is_toml(line) || is_toml(line + "\n]") || is_toml("a=[" + line + "\n]") || is_toml("a=[" + line);
}

/// Undoes what editors and word processors make of typing, in a text that does not parse. A sound line keeps
/// its text. Backslashes that are no escapes stay backslashes, and in paths none is taken for an escape.
std::string as_typed(const std::string& text, const Options& options) {
  if (is_toml(text)) return text;
  using Habit = std::pair<const char*, const char*>;
  std::vector<std::string> lines = split(replaced(replaced(text, "\r\n", "\n"), "\r", "\n"), '\n');
  bool is_path = false;
  for (std::string& line : lines) {
    const std::string key = split(replaced(line, "\u00a0", " "), '=').front();
    if (has_option(options, key)) is_path = find_option(options, key).is_path();
    if (is_path) line = replaced(line, "\\", "/");
    std::string mended = line;
    for (const auto& [saved, typed] :
         {Habit{"\u00a0", " "}, Habit{"\\", "\\\\"}, Habit{"\u201c", "\""}, Habit{"\u201d", "\""}}) {
      if (!is_toml_line(mended)) mended = replaced(mended, saved, typed);
    }
    if (!is_toml_line(mended)) break;
    line = mended;
  }
  return join(lines, "\n");
}

std::string path_from(const Path& folder, const std::string& path) {
  std::error_code unknown;
  // Windows separates folders with backslashes.
  return path == "-"
             ? path
             : (folder / (exists(folder / path, unknown) ? path : replaced(path, "\\", "/"))).string();
}

/// Files from before the mark are known by the keys that every one of them has, and by having no comment.
std::string build_that_saved(const std::string& text, const toml::table& table) {
  if (const std::size_t mark = text.find(saved_mark); mark != std::string::npos)
    return split(text.substr(mark + saved_mark.size(), 80), '\n').front();
  const bool has_comment = text.starts_with('#') || text.find("\n#") != std::string::npos;
  return table.contains("size") && table.contains("background") && !has_comment ? unrecorded_release : "";
}

}  // namespace

JobFile read_job_file(const Path& path, const Options& options) {
  return parse_job_file(read_file(path, max_job_file_bytes), path, options);
}

JobFile parse_job_file(ByteView file, const Path& path, const Options& options) {
  const std::string text = as_typed(as_utf8(file), options);
  toml::table table;
  try {
    table = toml::parse(text);
  } catch (const toml::parse_error& error) {
    fail(Fault::usage, "{}:{}: not a valid job file: {}; write lines such as size = \"4000x3000\"",
         path.string(), error.source().begin.line, error.description());
  }
  JobFile job{{}, build_that_saved(text, table)};
  for (const auto& [key, node] : table) {
    const std::string place = fmt::format("{}:{}: ", path.string(), key.source().begin.line);
    const AnyOption& option = find_option(options, std::string(key.str()), place);
    const auto value = value_of(option, node, text);
    if (!value) fail(Fault::usage, "{}'{}' needs a number, true, false or quoted text", place, option.name);
    job.values.set(option.name, *value);
    if (option.is_path()) {
      std::vector<std::string> paths = job.values.items(option);
      for (std::string& each : paths) each = path_from(path.parent_path(), name_from_utf8(each));
      job.values.set(option.name, option.is_list ? OptionValues::Value(paths) : paths.front());
    }
    // While a stated default is still the default, it must not clash with the flags that come with the file.
    if (option.omits_default && is_earlier_release(unrecorded_release, job.saved_by) &&
        job.values.given(option) == option.default_text())
      job.values.erase(option.name);
  }
  return job;
}

std::string format_job_file(const OptionValues& values, const std::string& build) {
  toml::table table;
  for (const auto& [name, value] : values.all()) {
    if (const auto* items = std::get_if<OptionValues::Items>(&value)) {
      toml::array array;
      for (const std::string& item : *items) array.push_back(name_as_utf8(item));
      table.insert(name, array);
    } else {
      table.insert(name, name_as_utf8(std::get<std::string>(value)));
    }
  }
  std::ostringstream text;
  if (build != unrecorded_release) text << saved_mark << build << '\n';
  text << toml::toml_formatter(table, toml::format_flags::allow_unicode_strings) << '\n';
  return text.str();
}

}  // namespace whorl
