#pragma once

#include "base/files.hpp"

namespace whorl {

/// The line of job/record.hpp. Refuses a file that has none.
std::string read_record(const Path& path);

}  // namespace whorl
