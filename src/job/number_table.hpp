#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "base/bytes.hpp"

namespace whorl {

constexpr std::size_t max_table_bytes = std::size_t{1} << 30;

/// Hands over the named columns of each row of a CSV file, as spreadsheets and scripts save one: parted by
/// commas, semicolons, tabs or spaces, in any encoding. Without a header they are the first ones. Errors call
/// the file `name`.
void read_number_table(ByteView file, const std::string& name, const std::vector<std::string>& columns,
                       const std::function<void(std::span<const double> row)>& take);

}  // namespace whorl
