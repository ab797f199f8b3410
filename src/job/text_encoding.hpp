#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "base/bytes.hpp"

namespace whorl {

/// A text file as UTF-8 with no byte-order mark, whether it was saved as UTF-8, UTF-16 or Windows-1252.
std::string as_utf8(ByteView file);

bool is_utf8(const std::string& text);

// A file's name may be any bytes, and TOML holds only Unicode. So in a name that is not UTF-8, each byte from
// 0x80 up stands as the private character U+F700 plus that byte.
std::string name_as_utf8(const std::string& name);
std::string name_from_utf8(const std::string& text);

constexpr std::size_t max_table_bytes = std::size_t{1} << 30;

/// Hands over the named columns of each row of a CSV file, as spreadsheets and scripts save one: parted by
/// commas, semicolons, tabs or spaces, in any encoding. Without a header they are the first ones. Errors call
/// the file `name`.
void read_table(ByteView file, const std::string& name, const std::vector<std::string>& columns,
                const std::function<void(std::span<const double> row,
                                         std::span<const std::string_view> as_written)>& take);
inline void read_number_table(ByteView file, const std::string& name, const std::vector<std::string>& columns,
                              const std::function<void(std::span<const double> row)>& take) {
  read_table(file, name, columns, [&](std::span<const double> row, auto /*as_written*/) { take(row); });
}

}  // namespace whorl
