#include "job/number_table.hpp"

#include <algorithm>
#include <numeric>

#include "base/error.hpp"
#include "base/text.hpp"
#include "job/lengths.hpp"
#include "job/text_encoding.hpp"

namespace whorl {
namespace {

/// Above the header.
constexpr int most_title_rows = 20;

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

/// Where each column is among the fields, as far as they are all there.
std::vector<std::size_t> places_in_header(const std::vector<std::string_view>& fields,
                                          const std::vector<std::string>& columns) {
  std::vector<std::size_t> places;
  for (const std::string& column : columns) {
    const auto found = std::find_if(fields.begin(), fields.end(),
                                    [&](std::string_view field) { return lower_case(field) == column; });
    if (found == fields.end()) break;
    places.push_back(found - fields.begin());
  }
  return places;
}

/// Takes the next row off the text. A quoted field may hold a line's end.
std::string_view take_row(std::string_view& text, char line_end) {
  std::size_t end = 0;
  for (bool is_quoted = false; end < text.size() && (is_quoted || text[end] != line_end); ++end)
    is_quoted ^= text[end] == '"';
  const std::string_view row = text.substr(0, end);
  text.remove_prefix(std::min(end + 1, text.size()));
  return row;
}

bool holds_nothing(std::string_view row) {
  return row.find_first_not_of(",;\t\r\n \"") == std::string::npos || row.starts_with("# ") ||
         row.starts_with("sep=");
}

}  // namespace

void read_number_table(ByteView file, const std::string& name, const std::vector<std::string>& columns,
                       const std::function<void(std::span<const double> row)>& take) {
  const std::string text = as_utf8(file);
  const char line_end = text.find('\n') == std::string::npos ? '\r' : '\n';
  char separator = 0;
  int titles = 0;
  std::vector<std::string_view> fields;
  std::vector<std::size_t> places;
  std::vector<double> row(columns.size());
  std::string_view rest = text;
  for (std::size_t number = 1;
       !rest.empty() && (titles <= most_title_rows || places.size() == columns.size()); ++number) {
    const std::string_view line = take_row(rest, line_end);
    if (holds_nothing(line)) continue;
    if (places.size() < columns.size()) separator = separator_in(line);
    split_fields(line, separator, fields);
    if (places.size() < columns.size()) {
      if (titles > 0 || fields.empty() || !parse_number(fields.front())) {
        places = std::max(places, places_in_header(fields, columns),
                          [](const auto& a, const auto& b) { return a.size() < b.size(); });
        ++titles;
        continue;
      }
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
  if (places.size() < columns.size()) {
    fail(Fault::data, "'{}' has no column '{}'; use a CSV file with the columns {}", name,
         columns[places.size()], join(columns, ","));
  }
}

}  // namespace whorl
