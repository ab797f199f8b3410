#pragma once

#include "base/files.hpp"
#include "job/option_values.hpp"

namespace whorl {

/// Reads a TOML file whose keys are among `options`. Numbers keep every digit as written.
OptionValues read_job_file(const Path& path, const Options& options);
/// The same for the contents of a file at `path`.
OptionValues parse_job_file(ByteView file, const Path& path, const Options& options);

std::string format_job_file(const OptionValues& values, const std::string& build);

}  // namespace whorl
