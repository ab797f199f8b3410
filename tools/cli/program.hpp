#pragma once

#include <string>
#include <vector>

#include "job/command.hpp"
#include "job/output.hpp"

namespace whorl {

/// A program and its commands. One with a single, unnamed command takes that command's arguments directly.
struct Executable {
  std::string name;
  std::string summary;
  std::vector<Command> commands;

  [[nodiscard]] bool has_commands() const { return !commands.front().name.empty(); }
  /// What a user types to call a command.
  [[nodiscard]] std::string call_of(const Command& command) const {
    return has_commands() ? name + " " + command.name : name;
  }
};

/// The one-letter flag of an option, or nothing.
inline std::string short_flag(const AnyOption& option) {
  return option.name == output_option.name ? "-o" : "";
}

}  // namespace whorl
