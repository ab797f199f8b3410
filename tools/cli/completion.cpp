#include "tools/cli/completion.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

std::string function_name(const Executable& program) {
  return "_" + replaced(program.name, "-", "_");
}

/// An operand is a file, unless it has choices.
std::string bash_values(const AnyOption& option) {
  if (!option.type.choices.empty())
    return fmt::format("words={}", shell_quoted(join(option.type.choices, " ")));
  return option.is_path() ? "compopt -o default 2>/dev/null" : ":";
}

std::string bash_command(const Command& command) {
  std::string cases;
  std::vector<std::string> flags = {"--help"};
  for (const AnyOption& option : command.options) {
    flags.push_back("--" + option.name);
    if (option.is_flag()) continue;
    cases += fmt::format("        {}{}) {} ;;\n", short_flag(option).empty() ? "" : short_flag(option) + "|",
                         flags.back(), bash_values(option));
  }
  return fmt::format(
      "      case $previous in\n{}        *) if [[ $current == -* ]]; then words={}; else {}; fi ;;\n      "
      "esac\n",
      cases, shell_quoted(join(flags, " ")), command.operand ? bash_values(*command.operand) : ":");
}

std::string bash_script(const Executable& program) {
  std::string cases;
  std::vector<std::string> names;
  for (const Command& command : program.commands) {
    cases += fmt::format("    {})\n{}      ;;\n", program.has_commands() ? "?*:" + command.name : "*",
                         bash_command(command));
    names.push_back(command.name);
  }
  if (program.has_commands())
    cases += fmt::format("    :*) words='{} --help --version' ;;\n", join(names, " "));
  // Bash makes three words of --flag=value.
  return fmt::format(R"({0}() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD-1]}} words='' past_command=''
  [[ $current != = ]] || current=''
  [[ $previous != = ]] || previous=${{COMP_WORDS[COMP_CWORD-2]}}
  ((COMP_CWORD == 1)) || past_command=yes
  case $past_command:${{COMP_WORDS[1]}} in
{1}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -F {0} {2}
)",
                     function_name(program), cases, program.name);
}

std::string zsh_text(std::string text) {
  for (const std::string special : {"\\", "[", "]", ":"})
    text = replaced(text, special, fmt::format("\\{}", special));
  return text;
}

std::string zsh_values(const AnyOption& option, const std::string& label) {
  const std::string action = !option.type.choices.empty() ? "(" + join(option.type.choices, " ") + ")"
                             : option.is_path()           ? "_files"
                                                          : " ";
  return fmt::format(":{}:{}", zsh_text(label), action);
}

std::string zsh_command(const Command& command) {
  std::vector<std::string> specs = {"_arguments", shell_quoted("--help[Print the help]")};
  for (const AnyOption& option : command.options) {
    const std::string rest = fmt::format("[{}]{}", zsh_text(option.help),
                                         option.is_flag() ? "" : zsh_values(option, option.type.form));
    specs.push_back(shell_quoted(fmt::format("{}--{}{}{}", option.is_list ? "*" : "", option.name,
                                             option.is_flag() ? "" : "=", rest)));
    if (!short_flag(option).empty()) specs.push_back(shell_quoted(short_flag(option) + rest));
  }
  if (command.operand)
    specs.push_back(shell_quoted("1" + zsh_values(*command.operand, command.operand->name)));
  return join(specs, " \\\n      ");
}

std::string zsh_script(const Executable& program) {
  std::string body = zsh_command(program.commands.front());
  if (program.has_commands()) {
    std::string names;
    std::string cases;
    for (const Command& command : program.commands) {
      names += " " + shell_quoted(command.name + ":" + command.summary);
      cases += fmt::format("    {}) {} ;;\n", command.name, zsh_command(command));
    }
    body = fmt::format(R"(if ((CURRENT == 2)); then
    local -a names=({})
    _describe command names
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
{}  esac)",
                       names, cases);
  }
  return fmt::format("{0}() {{\n  {1}\n}}\ncompdef {0} {2}\n", function_name(program), body, program.name);
}

std::string fish_quoted(const std::string& text) {
  return "'" + replaced(replaced(text, "\\", "\\\\"), "'", "\\'") + "'";
}

std::string fish_values(const AnyOption& option) {
  if (!option.type.choices.empty()) return " -f -a " + fish_quoted(join(option.type.choices, " "));
  return option.is_path() ? " -F" : " -f";
}

std::string fish_script(const Executable& program) {
  std::string script = fmt::format("complete -c {0} -e\ncomplete -c {0} -f\n", program.name);
  for (const Command& command : program.commands) {
    std::string start = "complete -c " + program.name;
    if (program.has_commands()) {
      script += fmt::format("{} -n __fish_use_subcommand -a {} -d {}\n", start, command.name,
                            fish_quoted(command.summary));
      // A value can be a command's name too, so only the second word counts.
      start += fmt::format(" -n 'contains -- {} (commandline -opc)[2]'", command.name);
    }
    if (command.operand) script += start + fish_values(*command.operand) + "\n";
    script += start + " -l help -d 'Print the help'\n";
    for (const AnyOption& option : command.options) {
      script +=
          fmt::format("{}{} -l {}{} -d {}\n", start, replaced(short_flag(option), "-", " -s "), option.name,
                      option.is_flag() ? "" : " -r" + fish_values(option), fish_quoted(option.help));
    }
  }
  return script;
}

}  // namespace

std::string completion_script(const std::string& shell, const std::vector<Executable>& programs) {
  const std::string name = Option("shell", name_value(shell_operand.type.choices), "").parse(shell);
  std::string script;
  std::string names;
  for (const Executable& program : programs) {
    script += (name == "bash" ? bash_script : name == "zsh" ? zsh_script : fish_script)(program);
    names += " " + program.name;
  }
  if (name != "zsh") return script;
  // Loaded from $fpath, the file is itself the first call, which must complete too.
  return fmt::format(
      "#compdef{}\n{}[[ $ZSH_EVAL_CONTEXT != *loadautofunc* ]] || \"_${{service//-/_}}\" \"$@\"\n", names,
      script);
}

}  // namespace whorl
