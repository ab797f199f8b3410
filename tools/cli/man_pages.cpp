#include "tools/cli/man_pages.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "base/version.hpp"
#include "tools/cli/help.hpp"

namespace whorl {
namespace {

/// One line of text, which roff takes for no request.
std::string roff(const std::string& text) {
  const std::string escaped = replaced(replaced(text, "\\", "\\e"), "-", "\\-");
  return "\\&" + replaced(replaced(escaped, "'", "\\(aq"), "`", "\\(ga") + "\n";
}

std::string page_name(const Executable& program, const Command& command) {
  return replaced(program.call_of(command), " ", "-");
}

std::string page_start(const std::string& name, const std::string& summary, const std::string& usage) {
  return fmt::format(
      ".TH {0} 1 \"\" \"Whorl {1}\" \"Whorl manual\"\n.nh\n.ad l\n.SH NAME\n{0} \\- {2}\n.SH SYNOPSIS\n{3}",
      name, program_version(), summary, roff(usage));
}

std::string tagged(const std::string& term, const std::string& description) {
  return fmt::format(".TP\n.B {}{}", roff(term), roff(description));
}

std::string option_sections(const Options& options) {
  std::string text;
  for (const auto& [heading, members] : by_group(options)) {
    if (!members.front().group.empty()) text += ".SS " + roff(heading);
    for (const AnyOption& option : members) text += tagged(flags_of(option), option.description());
  }
  return text;
}

/// The help shows one choice's options at a time, and the page shows what each further choice adds.
std::string variant_sections(const Command& command, const Options& shown) {
  if (!command.options_in_help) return "";
  const AnyOption& chooser = shown.front();
  std::string text;
  for (const std::string& choice : chooser.type.choices) {
    if (choice == chooser.default_text()) continue;
    std::string notes;
    Options own = command.options_in_help({{chooser.name, choice}}, notes);
    std::erase_if(own, [&](const AnyOption& option) {
      return has_option(shown, option.name) &&
             find_option(shown, option.name).description() == option.description();
    });
    text += ".SH " + roff(fmt::format("WITH --{} {}", chooser.name, choice)) + roff(notes) +
            option_sections(in_group("", own));
  }
  return text;
}

/// All but those that only a further choice adds. The help leaves out some finer ones, and the page does not.
Options main_options(const Command& command) {
  if (!command.options_in_help) return command.options;
  std::string notes;
  const Options shown = command.options_in_help({}, notes);
  Options finer = without(command.options, shown);
  for (const std::string& choice : shown.front().type.choices)
    finer = without(finer, command.options_in_help({{shown.front().name, choice}}, notes));
  return shown + finer;
}

std::string page_end(const std::vector<std::string>& examples) {
  std::string text = ".SH EXAMPLES\n";
  for (const std::string& example : examples) text += ".PP\n" + roff(example);
  return text + ".SH EXIT STATUS\n" + tagged("0", "Success.") +
         tagged("1", "A file cannot be read or written, or is damaged.") +
         tagged("2", "An option is unknown, malformed or past a limit.") +
         tagged("3", "There is no OpenCL device, or it failed.") +
         tagged("70", "Whorl met a bug of its own.") + tagged("130", "A signal stopped the work.") +
         ".SH SEE ALSO\n" +
         roff(
             "whorl(1), whorl-stitch(1), and the manual in share/doc/whorl/docs, which begins with "
             "tutorial.md.");
}

std::string command_page(const Executable& program, const Command& command) {
  std::string text = page_start(page_name(program, command), command.summary, usage_of(program, command));
  if (command.operand) text += tagged(command.operand->name, command.operand->help);
  const Options shown = main_options(command);
  if (!shown.empty()) text += ".SH OPTIONS\n" + option_sections(shown);
  return text + variant_sections(command, shown) + page_end(command.examples);
}

}  // namespace

std::map<std::string, std::string> man_pages(const Executable& program) {
  std::map<std::string, std::string> pages;
  std::string overview =
      page_start(program.name, program.summary, program.name + " COMMAND [OPTIONS]") + ".SH COMMANDS\n";
  std::vector<std::string> examples;
  for (const Command& command : program.commands) {
    pages[page_name(program, command) + ".1"] = command_page(program, command);
    overview +=
        tagged(command.name, fmt::format("{}. See {}(1).", command.summary, page_name(program, command)));
    examples.push_back(command.examples.front());
  }
  if (program.has_commands()) pages[program.name + ".1"] = overview + page_end(examples);
  return pages;
}

}  // namespace whorl
