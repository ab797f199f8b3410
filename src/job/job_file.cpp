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

/// Where the string or comment that starts at `start` ends, or the character if it is neither.
std::size_t end_of_token(std::string_view line, std::size_t start) {
  for (const auto& [opening, closing] : {std::pair<std::string_view, std::string_view>{"#", "\n"},
                                         {"'", "'"},
                                         {"\"", "\""},
                                         {"\u201c", "\u201d"},
                                         {"\u00a0", ""}}) {
    if (!line.substr(start).starts_with(opening)) continue;
    std::size_t end = start + opening.size();
    while (end < line.size() && !line.substr(end).starts_with(closing))
      end += line[end] == '\\' && closing == "\"" ? 2 : 1;
    return std::min(end + closing.size(), line.size());
  }
  return start + 1;
}

/// Undoes what editors and word processors make of typing: their quotation marks and their fixed spaces. In a
/// path no backslash is an escape, and elsewhere only those are that TOML has.
std::string as_typed(const std::string& text, const Options& options) {
  std::string typed;
  bool is_path = false;
  for (std::string line : split(replaced(replaced(text, "\r\n", "\n"), "\r", "\n"), '\n')) {
    const std::string key = split(replaced(line, "\u00a0", " "), '=').front();
    if (has_option(options, key)) is_path = find_option(options, key).is_path();
    if (is_path) line = replaced(line, "\\", "/");
    for (std::size_t at = 0; at < line.size(); at = end_of_token(line, at)) {
      std::string token = line.substr(at, end_of_token(line, at) - at);
      if (token.starts_with("\u201c")) token = replaced(replaced(token, "\u201c", "\""), "\u201d", "\"");
      for (std::size_t each = 0; token.starts_with('"') && (each = token.find('\\', each)) < token.size();
           each += 2) {
        if (token.find_first_of("btnfruU\"\\", each + 1) != each + 1) token.insert(each, "\\");
      }
      typed += token == "\u00a0" ? " " : token;
    }
    typed += '\n';
  }
  return typed;
}

/// Replaces `text` if only its mended form parses.
toml::table parse_toml(std::string& text, const Path& path, const Options& options) {
  for (bool is_mended = false;; is_mended = true) {
    try {
      return toml::parse(text);
    } catch (const toml::parse_error& error) {
      if (is_mended)
        fail(Fault::usage, "{}:{}: not a valid job file: {}; write lines such as size = \"4000x3000\"",
             path.string(), error.source().begin.line, error.description());
    }
    text = as_typed(text, options);
  }
}

OptionValues values_in(const toml::table& table, const std::string& text, const Path& path,
                       const Options& options) {
  const bool is_saved = text.find(saved_mark) != std::string::npos;
  const auto path_from = [&](const std::string& written) {
    // A person's backslash is Windows' separator. Whorl saves one only where a name has it.
    const std::string name = name_from_utf8(is_saved ? written : replaced(written, "\\", "/"));
    return name == "-" ? name : (path.parent_path() / name).string();
  };
  OptionValues values;
  for (const auto& [key, node] : table) {
    const std::string place = fmt::format("{}:{}: ", path.string(), key.source().begin.line);
    const AnyOption& option = find_option(options, std::string(key.str()), place);
    const auto value = value_of(option, node, text);
    if (!value) fail(Fault::usage, "{}'{}' needs a number, true, false or quoted text", place, option.name);
    values.set(option.name, *value);
    if (option.is_path()) {
      std::vector<std::string> paths = values.items(option);
      for (std::string& each : paths) each = path_from(each);
      values.set(option.name, option.is_list ? OptionValues::Value(paths) : paths.front());
    }
    // While a stated default is still the default, it must not clash with the flags that come with the file.
    if (option.omits_default && is_saved && values.given(option) == option.default_text())
      values.erase(option.name);
  }
  return values;
}

}  // namespace

OptionValues read_job_file(const Path& path, const Options& options) {
  return parse_job_file(read_file(path, max_job_file_bytes), path, options);
}

OptionValues parse_job_file(ByteView file, const Path& path, const Options& options) {
  std::string text = as_utf8(file);
  const toml::table table = parse_toml(text, path, options);
  return values_in(table, text, path, options);
}

std::vector<std::pair<std::string, OptionValues>> read_named_values(const Path& path,
                                                                    const Options& options) {
  std::string text = as_utf8(read_file(path, max_job_file_bytes));
  const toml::table tables = parse_toml(text, path, options);
  std::map<toml::source_index, std::pair<std::string, OptionValues>> by_line;
  for (const auto& [key, node] : tables) {
    if (!node.is_table())
      fail(Fault::usage, "{}:{}: '{}' has no heading; put a line such as [Dusk] above it", path.string(),
           key.source().begin.line, key.str());
    by_line[key.source().begin.line] = {std::string(key.str()),
                                        values_in(*node.as_table(), text, path, options)};
  }
  std::vector<std::pair<std::string, OptionValues>> all;
  all.reserve(by_line.size());
  for (const auto& entry : by_line) all.push_back(entry.second);
  return all;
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
