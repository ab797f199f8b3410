#include "job/number_table.hpp"

#include <algorithm>
#include <numeric>

#include "base/error.hpp"
#include "base/text.hpp"
#include "job/lengths.hpp"
#include "job/text_encoding.hpp"

namespace whorl {
namespace {

/// A comma beside another separator is a decimal one.
char separator_in(std::string_view line) {
  bool is_quoted = false;
  std::string bare;
  for (const char c : line) {
    is_quoted ^= c == '"';
    if (!is_quoted) bare += c;
  }
  for (const char separator : {';', '\t', ',', '|'}) {
    if (bare.find(separator) != std::string::npos) return separator;
  }
  return ' ';
}

void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  bool is_quoted = false;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= line.size(); ++at) {
    if (at < line.size() && line[at] == '"') is_quoted = !is_quoted;
    if (at < line.size() && (is_quoted || line[at] != separator)) continue;
    std::string_view field = trimmed(line.substr(start, at - start));
    if (field.size() > 1 && field.front() == '"') field = trimmed(field.substr(1, field.size() - 2));
    if (separator != ' ' || !field.empty()) fields.push_back(field);
    start = at + 1;
  }
}

/// Where each column is among the fields. Nothing if they are no header.
std::vector<std::size_t> places_in_header(const std::vector<std::string_view>& fields,
                                          const std::string& name, const std::vector<std::string>& columns) {
  if (parse_number(fields.front())) return {};
  std::vector<std::size_t> places;
  for (const std::string& column : columns) {
    const auto found = std::find_if(fields.begin(), fields.end(),
                                    [&](std::string_view field) { return lower_case(field) == column; });
    if (found == fields.end()) {
      fail(Fault::data, "'{}' has no column '{}'; use a CSV file with the columns {}", name, column,
           join(columns, ","));
    }
    places.push_back(found - fields.begin());
  }
  return places;
}

}  // namespace

void read_number_table(ByteView file, const std::string& name, const std::vector<std::string>& columns,
                       const std::function<void(std::span<const double> row)>& take) {
  const std::string text = as_utf8(file);
  const char line_end = text.find('\n') == std::string::npos ? '\r' : '\n';
  char separator = 0;
  std::vector<std::string_view> fields;
  std::vector<std::size_t> places;
  std::vector<double> row(columns.size());
  for (std::size_t start = 0, number = 1; start < text.size(); ++number) {
    const std::size_t end = std::min(text.find(line_end, start), text.size());
    const std::string_view whole_line = std::string_view(text).substr(start, end - start);
    const std::string_view line = trimmed(whole_line);
    start = end + 1;
    if (line.find_first_not_of(",;\t \"") == std::string::npos || line.starts_with('#') ||
        line.starts_with("sep="))
      continue;
    if (separator == 0) separator = separator_in(line);
    split_fields(whole_line, separator, fields);
    if (places.empty()) {
      places = places_in_header(fields, name, columns);
      if (!places.empty()) continue;
      places.resize(columns.size());
      std::iota(places.begin(), places.end(), 0);
    }
    for (std::size_t column = 0; column < columns.size(); ++column) {
      const auto value = places[column] < fields.size() ? parse_number(fields[places[column]]) : std::nullopt;
      if (!value) fail(Fault::data, "{}:{}: the column '{}' needs a number", name, number, columns[column]);
      row[column] = *value;
    }
    take(row);
  }
}

}  // namespace whorl
