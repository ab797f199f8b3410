#include "job/text_encoding.hpp"

#include <algorithm>
#include <numeric>

#include "base/csv.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

/// Above the header.
constexpr int most_title_rows = 20;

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

bool holds_nothing(std::string_view row) {
  return row.find_first_not_of(",;\t\r\n \"") == std::string::npos || row.starts_with("# ") ||
         row.starts_with("sep=");
}

/// Short, and fit for a terminal.
std::string quoted_field(const std::vector<std::string_view>& fields, std::size_t place) {
  if (place >= fields.size() || fields[place].empty()) return "nothing";
  const std::string_view field = fields[place];
  std::size_t end = std::min<std::size_t>(field.size(), 40);
  while (end > 0 && end < field.size() && (field[end] & 0xc0) == 0x80) --end;
  std::string text(field.substr(0, end));
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == 127; }, '?');
  return fmt::format("'{}{}'", text, end < field.size() ? "..." : "");
}

}  // namespace

void read_table(ByteView file, const std::string& name, const std::vector<std::string>& columns,
                const std::function<void(std::span<const double> row,
                                         std::span<const std::string_view> as_written)>& take) {
  const std::string text = as_utf8(file);
  const char line_end = text.find('\n') == std::string::npos ? '\r' : '\n';
  char separator = 0;
  int titles = 0;
  std::size_t header_fields = 0;
  std::vector<std::string_view> fields;
  std::vector<std::size_t> places;
  std::vector<double> row(columns.size());
  std::vector<std::string_view> as_written(columns.size());
  std::string_view rest = text;
  for (std::size_t number = 1;
       !rest.empty() && (titles <= most_title_rows || places.size() == columns.size()); ++number) {
    const std::string_view line = take_until(rest, line_end);
    // NumPy writes its header as a comment.
    if (line.starts_with('#') && places.size() < columns.size()) {
      separator = separator_in(line);
      split_fields(trimmed(line.substr(1)), separator, fields);
      if (auto named = places_in_header(fields, columns); named.size() == columns.size()) {
        places = std::move(named);
        header_fields = fields.size();
        // Its rows need not be parted as its header is.
        separator = 0;
        continue;
      }
    }
    if (holds_nothing(line)) continue;
    if (places.size() < columns.size() || separator == 0) separator = separator_in(line);
    split_fields(line, separator, fields);
    if (places.size() < columns.size()) {
      if (titles > 0 || fields.empty() || !parse_number(fields.front())) {
        places = std::max(places, places_in_header(fields, columns),
                          [](const auto& a, const auto& b) { return a.size() < b.size(); });
        ++titles;
        header_fields = fields.size();
        continue;
      }
      places.resize(columns.size());
      std::iota(places.begin(), places.end(), 0);
    }
    // R gives each row a name, usually in quotes, which has no field in the header.
    const auto has_number_after = [&](std::size_t place) {
      return parse_number(fields[place + 1]).has_value();
    };
    if (header_fields > 0 && fields.size() == header_fields + 1 && std::ranges::max(places) < header_fields &&
        std::ranges::all_of(places, has_number_after)) {
      if (!trimmed(line).starts_with('"'))
        fail(Fault::data, "{}:{}: the row has more fields than the header; give each column a name", name,
             number);
      fields.erase(fields.begin());
    }
    for (std::size_t column = 0; column < columns.size(); ++column) {
      const auto value = places[column] < fields.size() ? parse_number(fields[places[column]]) : std::nullopt;
      if (!value) {
        fail(Fault::data, "{}:{}: the column '{}' needs a number, and has {}", name, number, columns[column],
             quoted_field(fields, places[column]));
      }
      row[column] = *value;
      as_written[column] = fields[places[column]];
    }
    take(row, as_written);
  }
  if (places.size() < columns.size()) {
    fail(Fault::data, "'{}' has no column '{}'; use a CSV file with the columns {}", name,
         columns[places.size()], join(columns, ","));
  }
}

}  // namespace whorl
