#pragma once

#include <string>
#include <vector>

#include "base/context.hpp"
#include "tools/cli/program.hpp"

namespace whorl {

struct Invocation : Arguments {
  /// Help or the version, to print instead of running a command.
  std::string text{};
  std::string command{};
};

Invocation parse_command_line(const Executable& program, std::vector<std::string> arguments);

/// A program calls it before it opens any file.
void hold_closed_streams();
/// Makes SIGINT and SIGTERM ask for an orderly stop, and a file size limit an ordinary write error. The
/// library leaves signals alone.
void catch_stop_signals();
/// It reports on stderr, and stops at those signals.
Context process_context(bool is_quiet);

/// Prints the exception in flight as one line, and gives its exit code.
int report_current_error(const std::string& program);

/// Writes a result to stdout, and reports if it cannot.
void print_result(const std::string& text);

}  // namespace whorl
