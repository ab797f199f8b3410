#include "tools/cli/help.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "base/text.hpp"

namespace whorl {
namespace {

constexpr std::size_t help_width = 110;
constexpr std::size_t description_column = 25;

/// Adds words to `line`, and goes on at column `indent` whenever it is full.
std::string wrapped(std::string line, const std::string& text, std::size_t indent) {
  std::string done;
  bool is_first = true;
  for (const std::string& word : split(text, ' ')) {
    if (!is_first && line.size() + 1 + word.size() > help_width) {
      done += line + "\n";
      line = std::string(indent, ' ');
    } else if (!is_first) {
      line += ' ';
    }
    line += word;
    is_first = false;
  }
  return done + line + "\n";
}

std::string entry(const std::string& term, const std::string& description) {
  return wrapped(fmt::format("  {:<{}}  ", term, description_column - 4), description, description_column);
}

std::string examples_text(const std::vector<std::string>& examples) {
  return "Examples:\n  " + join(examples, "\n  ") + "\n";
}

}  // namespace

std::string usage_of(const Executable& program, const Command& command) {
  const std::string operand = !command.operand        ? ""
                              : command.needs_operand ? " " + command.operand->name
                                                      : " [" + command.operand->name + "]";
  return program.call_of(command) + (command.options.empty() ? "" : " [OPTIONS]") + operand;
}

std::string flags_of(const AnyOption& option) {
  return fmt::format("{}--{}{}", short_flag(option).empty() ? "" : short_flag(option) + ", ", option.name,
                     option.is_flag() ? "" : " " + option.type.form);
}

std::vector<std::pair<std::string, Options>> by_group(const Options& options) {
  std::vector<std::pair<std::string, Options>> groups;
  for (const AnyOption& option : options) {
    const std::string heading = option.group.empty() ? "Options" : option.group;
    const auto found = std::ranges::find(groups, heading, [](const auto& group) { return group.first; });
    (found == groups.end() ? groups.emplace_back(heading, Options()) : *found).second.push_back(option);
  }
  return groups;
}

std::string program_help(const Executable& program) {
  std::string text =
      fmt::format("{}\nUsage: {} COMMAND [OPTIONS]\n\nCommands:\n", program.summary, program.name);
  std::vector<std::string> examples;
  for (const Command& command : program.commands) {
    text += fmt::format("  {:<12}{}\n", command.name, command.summary);
    examples.push_back(command.examples.front());
  }
  return fmt::format(
      "{0}\n`{1} COMMAND --help` lists a command's options; `{1} --version` prints the version.\n\n{2}", text,
      program.name, examples_text(examples));
}

std::string command_help(const Executable& program, const Command& command, const OptionValues& flags) {
  std::string text = fmt::format("{}\nUsage: {}\n", command.summary, usage_of(program, command));
  if (command.operand) text += entry(command.operand->name, command.operand->help);
  std::string notes;
  const Options shown = command.options_in_help ? command.options_in_help(flags, notes) : command.options;
  for (const auto& [heading, options] : by_group(shown)) {
    text += heading + ":\n";
    for (const AnyOption& option : options) text += entry(flags_of(option), option.description());
  }
  if (!shown.empty()) text += "\n";
  if (!notes.empty()) text += wrapped("", notes, 0);
  return text + examples_text(command.examples);
}

}  // namespace whorl
