#pragma once

#include "base/files.hpp"
#include "image/pixel_source.hpp"
#include "job/settings.hpp"

// Every image records how it was made, as one line of JSON. The line is ASCII without <, > or &, so each
// format can hold it as it is.

namespace whorl {

std::string format_record(const ImageShape& shape, double dpi, const Settings& job,
                          const Settings& departures);

/// Refuses a file that has none.
std::string read_record(const Path& path);

}  // namespace whorl
