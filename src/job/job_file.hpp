#pragma once

#include "base/files.hpp"
#include "job/option_values.hpp"

namespace whorl {

/// Reads a TOML file whose keys are among `options`. Numbers keep every digit as written.
OptionValues read_job_file(const Path& path, const Options& options);
/// The same for the contents of a file at `path`.
OptionValues parse_job_file(ByteView file, const Path& path, const Options& options);

std::string format_job_file(const OptionValues& values, const std::string& build);

/// A file of tables, each of which holds values as a job file does. They keep their order.
std::vector<std::pair<std::string, OptionValues>> read_named_values(const Path& path, const Options& options);

}  // namespace whorl
