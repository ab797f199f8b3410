#pragma once

#include <optional>
#include <string>
#include <vector>

#include "job/settings.hpp"

namespace whorl {

struct Command {
  /// Empty for a program that is its only command.
  std::string name;
  std::string summary;
  /// The one argument without a flag, if the command takes any.
  std::optional<Option> operand;
  bool needs_operand = false;
  Options options;
  std::vector<std::string> examples;
};

struct Invocation {
  /// Help or the version, to print instead of running a command.
  std::string text;
  std::string command;
  std::optional<std::string> operand;
  Settings settings;
};

Invocation parse_command_line(const std::string& program, const std::string& summary,
                              const std::vector<Command>& commands, std::vector<std::string> arguments);

/// Prints the exception in flight as one line, and gives its exit code.
int report_current_error(const std::string& program);

/// Writes a result to stdout, and reports if it cannot.
void print_result(const std::string& text);

}  // namespace whorl
