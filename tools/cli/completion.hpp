#pragma once

#include <string>
#include <vector>

#include "tools/cli/program.hpp"

namespace whorl {

inline const Option shell_operand{"SHELL", name_value({"bash", "zsh", "fish"}, "SHELL"), "bash, zsh or fish"};

/// A script for one of those shells that completes the commands, flags and values of all the programs.
std::string completion_script(const std::string& shell, const std::vector<Executable>& programs);

}  // namespace whorl
