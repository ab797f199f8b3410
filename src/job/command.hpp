#pragma once

#include <functional>

#include "job/option_values.hpp"

namespace whorl {

/// What a command accepts, and all that its help, its completion and its man page say.
struct Command {
  /// Empty for a program that is its only command.
  std::string name;
  std::string summary;
  /// The one argument without a flag, if the command takes any.
  std::optional<AnyOption> operand{};
  bool needs_operand = false;
  Options options{};
  std::vector<std::string> examples{};
  /// Where the help shows only some options: those that fit the other flags. The first one that it gives
  /// is the choice that they depend on. It may add closing words.
  std::function<Options(const OptionValues& flags, std::string& notes)> options_in_help{};
};

/// The arguments of one call of a command.
struct Arguments {
  std::optional<std::string> operand{};
  OptionValues values{};
};

}  // namespace whorl
