#include "tools/cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cerrno>
#include <cstdio>

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/terminal.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "tools/cli/help.hpp"

namespace whorl {
namespace {

void declare(CLI::App& app, const Command& command, const std::string& line, Invocation& invocation) {
  app.allow_extras();
  if (command.operand) {
    app.add_option(command.operand->name, invocation.operand);
  }
  for (const AnyOption& option : command.options) {
    // The library compares each option with all the others, which takes longer than a small job.
    if (short_flag(option).empty() && line.find(option.name) == std::string::npos) continue;
    const std::string flags = (short_flag(option).empty() ? "--" : short_flag(option) + ",--") + option.name;
    OptionValues& values = invocation.values;
    app.add_flag_callback("--no-" + option.name, [&] {
      option.is_flag() ? values.set(option.name, "false") : values.switch_off(option.name);
    });
    if (option.is_flag()) {
      app.add_flag_function(flags,
                            [&](std::int64_t on) { values.set(option.name, on > 0 ? "true" : "false"); });
    } else {
      const auto take = [&](const CLI::results_t& items) {
        values.set(option.name, option.is_list ? OptionValues::Value(items) : items.back());
        return true;
      };
      app.add_option(flags, take)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    }
  }
}

void refuse_extras(const std::vector<std::string>& extras, const Executable& program,
                   const Command& command) {
  const std::string usage = program.call_of(command);
  for (const std::string& extra : extras) {
    if (extra == "--") continue;
    if (!extra.starts_with('-'))
      fail(Fault::usage, "unexpected argument '{}'; see `{} --help`", extra, usage);
    std::vector<std::string> flags = {"--help"};
    for (const AnyOption& option : command.options) flags.push_back("--" + option.name);
    const std::string flag = extra.substr(0, extra.find('='));
    for (const Command& other : program.commands) {
      if (flag.starts_with("--") && has_option(other.options, flag.substr(2)))
        fail(Fault::usage, "unknown option '{}' here: it belongs to `{}`; see `{} --help`", flag,
             program.call_of(other), usage);
    }
    // One letter is more likely an initial than a slip for another one.
    const auto has_initial = [&](const std::string& known) { return known.starts_with("-" + flag); };
    if (flag.size() == 2 && std::any_of(flags.begin(), flags.end(), has_initial))
      std::erase_if(flags, std::not_fn(has_initial));
    fail(Fault::usage, "unknown option '{}'; did you mean {}? See `{} --help`", flag,
         nearest_word(flag, flags), usage);
  }
}

const Command& find_command(const std::vector<Command>& commands, const std::string& word,
                            const std::string& program) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == word) return command;
    names.push_back(command.name);
  }
  fail(Fault::usage, "unknown command '{}'; did you mean {}? See `{} --help`", word,
       nearest_word(word, names), program);
}

}  // namespace

Invocation parse_command_line(const Executable& program, std::vector<std::string> arguments) {
  Invocation invocation;
  const std::string first = arguments.empty() ? "" : arguments.front();
  if (first == "--version")
    return {{},
            fmt::format("{} {}{}\n", program.name, program_version(),
                        program_commit().empty() ? "" : " (" + program_commit() + ")")};
  if (program.has_commands()) {
    if (first == "help" && arguments.size() > 1) {
      arguments.erase(arguments.begin());
      arguments.emplace_back("--help");
    }
    if (arguments.empty()) fail(Fault::usage, "no command is named; see `{} --help`", program.name);
    invocation.command = arguments.front();
    if (invocation.command == "--help" || invocation.command == "-h" || invocation.command == "help")
      return {{}, program_help(program)};
    arguments.erase(arguments.begin());
  }
  const Command& command = find_command(program.commands, invocation.command, program.name);
  const std::string usage = program.call_of(command);
  CLI::App app;
  // The help depends on the other flags, so it waits until all are parsed.
  bool asks_for_help = false;
  app.set_help_flag();
  app.add_flag("-h,--help", asks_for_help);
  declare(app, command, join(arguments, " "), invocation);
  try {
    std::reverse(arguments.begin(), arguments.end());
    app.parse(arguments);

  } catch (const CLI::ParseError& error) {
    fail(Fault::usage, "{}; see `{} --help`", error.what(), usage);
  }
  if (asks_for_help) return {{}, command_help(program, command, invocation.values)};
  refuse_extras(app.remaining(), program, command);
  if (command.needs_operand && !invocation.operand) {
    fail(Fault::usage, "no {} is named; for example: {}", command.operand->name, command.examples.front());
  }
  return invocation;
}

int report_current_error(const std::string& program) {
  const Error error = current_error();
  write_to_stderr(fmt::format("{}: {}\n", program, error.what()));
  return static_cast<int>(error.fault());
}

void print_result(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0)
    throw file_error("write", "stdout", errno);
}

}  // namespace whorl
