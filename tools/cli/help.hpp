#pragma once

#include <string>
#include <utility>
#include <vector>

#include "tools/cli/program.hpp"

namespace whorl {

std::string program_help(const Executable& program);
/// `flags` are those beside --help.
std::string command_help(const Executable& program, const Command& command, const OptionValues& flags);

// The man pages share these with the help.

/// Such as "whorl render [OPTIONS] [JOB.toml]".
std::string usage_of(const Executable& program, const Command& command);
/// Such as "-o, --output OUT".
std::string flags_of(const AnyOption& option);
/// The options under their headings, in the order in which each heading first appears.
std::vector<std::pair<std::string, Options>> by_group(const Options& options);

}  // namespace whorl
