#pragma once

#include "image/pixel_source.hpp"
#include "job/option_values.hpp"

// An output records how it was made, as one line of JSON. The line is ASCII without <, >, & or ', so each
// format can hold it as it is.

namespace whorl {

/// Readers find a record by this.
constexpr std::string_view record_start = R"({"generator":"Whorl",)";

std::string format_image_record(const ImageShape& shape, double dpi, const Settings& job,
                                const Settings& departures);

/// With these fields added or changed.
std::string with_fields(const std::string& record, const Settings& fields);

/// For a file that is no image. `command` is the one that wrote it.
std::string format_export_record(std::string_view command, const Settings& job);

}  // namespace whorl
