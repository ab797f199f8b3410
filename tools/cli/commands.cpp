#include "tools/cli/commands.hpp"

#include "base/error.hpp"
#include "base/profile_report.hpp"
#include "base/terminal.hpp"
#include "base/text.hpp"
#include "cluster/coordinator.hpp"
#include "cluster/preflight.hpp"
#include "deliver/delivery_options.hpp"
#include "device/rank_devices.hpp"
#include "patterns/families.hpp"
#include "run/contact.hpp"
#include "run/render.hpp"
#include "run/request.hpp"
#include "run/stats.hpp"
#include "studio/studio.hpp"
#include "tools/cli/completion.hpp"
#include "tools/cli/device_report.hpp"
#include "tools/cli/reports.hpp"
#include "tools/cli/stitch_program.hpp"

namespace whorl {
namespace {

/// A command, and what every rank does for it.
struct Action {
  Command command;
  std::function<void(const Context&, Team&, const Arguments&, TextSink&)> run;
  bool is_collective = true;
};

const Option alone_option{
    "alone", flag_value(), "Under a launcher, run in each task by itself, without MPI", {.role = Role::run}};

Action on_first_rank(Command command,
                     const std::function<void(const Context&, const Arguments&, TextSink&)>& run) {
  return {std::move(command),
          [run](const Context& context, Team& /*team*/, const Arguments& arguments, TextSink& out) {
            run(context, arguments, out);
          },
          false};
}

AnyOption file_operand(const std::string& name, const std::string& help) {
  return {name, path_value(""), help};
}

/// Makes the help show the options of one family at a time.
Command by_family(Command command) {
  command.options_in_help = [all = command.options](const OptionValues& flags, std::string& notes) {
    const Family& family = family_of(flags);
    notes = flags.has(pattern_option()) ? fmt::format("{}: {}.", family.name, family.summary)
                                        : "Other families have other options: add --pattern NAME to --help.";
    const Options common = delivery_options() + vector_options() + device_options() + Options{alone_option};
    if (!has_option(all, vector_option.name)) return options_for(family, all);
    if (!flags.has(pattern_option())) {
      const Options finer =
          Options{
              json_option, ranks_option, compression_option, profile_option, find_option(all, "shard-pixels"),
              alone_option} +
          without(delivery_options(), {scale_option, icc_option, proof_option}) +
          without(device_options(), {device_option});
      notes += " The man page describes these too:";
      for (const AnyOption& option : finer) notes += " --" + option.name;
      return without(options_for(family, all), finer);
    }
    notes += " The help without --pattern has the options for print files and devices.";
    return without(options_for(family, all), common);
  };
  return command;
}

Action render_action() {
  return {by_family({.name = "render",
                     .summary = "Draws a pattern into an image or a store",
                     .operand = file_operand(
                         "JOB.toml",
                         "A job file, whose keys are these options' names; flags and --no-NAME override it"),
                     .options = render_options(),
                     .examples = {"whorl render --prototile photo.jpg --size 100x70cm --tile-size 6cm "
                                  "--bleed 3mm -o poster.pdf",
                                  "mpirun -n 2 whorl render --method 5 --iterations 40 --size 40000x25000 "
                                  "--tile-px 250 -o poster.whorl"}}),
          [](const Context& context, Team& team, const Arguments& arguments, TextSink& /*out*/) {
            render_job(context, team, arguments.values);
          }};
}

Action stitch_action() {
  Command command = stitch_program().commands.front();
  command.name = "stitch";
  command.summary = "Writes a store as an image on all ranks; whorl-stitch does so without MPI";
  command.examples.emplace_back("mpirun -n 2 whorl stitch poster.whorl -o poster.dzi");
  return {command, [](const Context& context, Team& team, const Arguments& arguments, TextSink& /*out*/) {
            team.name_silent_ranks(context, read_device_choice({}).patience);
            stitch_store(context, team, without_final_slash(arguments.operand.value()), arguments.values);
          }};
}

#if WHORL_STUDIO
Action studio_action() {
  return on_first_rank(
      by_family({.name = "studio",
                 .summary = "Explores patterns and draws prototiles in a browser",
                 .operand = file_operand("FILE", "A prototile or a job file to watch, or a store to browse"),
                 .options = studio_options(),
                 .examples = {"whorl studio leaf.png", "whorl studio --no-open --port 8400",
                              "whorl studio poster.whorl"}}),
      [](const Context& context, const Arguments& arguments, TextSink& out) {
        run_studio(context, arguments.operand, arguments.values, out);
      });
}
#else
Action studio_action() {
  return on_first_rank(
      {.name = "studio", .summary = "Is not part of this build", .operand = file_operand("FILE", "")},
      [](const Context& /*context*/, const Arguments& /*arguments*/, TextSink& /*out*/) {
        fail(Fault::usage, "this Whorl was built without the studio; install cpp-httplib and build it again");
      });
}
#endif

Action contact_action() {
  return on_first_rank(by_family({.name = "contact",
                                  .summary = "Draws a picture under many settings, side by side",
                                  .operand = file_operand("JOB.toml", "A job file; flags override it"),
                                  .options = contact_options(),
                                  .examples = {"whorl contact --prototile photo.jpg -o sheet.png",
                                               "whorl contact --size 480x320 -o sheet.png"}}),
                       [](const Context& context, const Arguments& arguments, TextSink& out) {
                         write_contact_sheet(context, arguments.values, arguments.operand.has_value(), out);
                       });
}

Action stats_action() {
  return {{.name = "stats",
           .summary = "Counts overlap depths and what is visible, or measures a point set",
           .operand = file_operand(
               "FILE", "In place of a pattern: a job file, a store with depths, or a CSV of points"),
           .options = stats_options(),
           .examples = {"whorl stats --method 5 --iterations 12",
                        "whorl stats --method 5 --iterations 1..16 --plot growth.svg",
                        "whorl stats --method 2 --iterations 60 --window 1000,0,2000,500 --json",
                        "whorl stats poster.whorl --csv", "whorl stats points.csv --plot spectrum.svg"}},
          [](const Context& context, Team& team, const Arguments& arguments, TextSink& out) {
            report_statistics(context, team, arguments.operand, arguments.values, out);
          }};
}

std::vector<Action> reporting_actions() {
  const auto as_json = [](const Arguments& arguments) { return arguments.values.get(json_option); };
  return {
      on_first_rank({.name = "devices",
                     .summary = "Lists the OpenCL devices, checks them and measures them",
                     .options = device_report_options(),
                     .examples = {"whorl devices", "whorl devices --check --device gpu",
                                  "whorl devices --measure --folder /dev/shm"}},
                    [](const Context& context, const Arguments& arguments, TextSink& /*out*/) {
                      print_devices(context, arguments.values);
                    }),
      on_first_rank(
          {.name = "info",
           .summary = "Describes a store or a file and the job that made it, or lists a picture's colours",
           .operand = store_operand.described("A store, a file that Whorl wrote, or any picture"),
           .needs_operand = true,
           .options = {json_option},
           .examples = {"whorl info poster.whorl", "whorl info poster.pdf --json"}},
          [=](const Context& /*context*/, const Arguments& arguments, TextSink& /*out*/) {
            print_info(without_final_slash(arguments.operand.value()), as_json(arguments));
          }),
      {{.name = "verify",
        .summary = "Checks every chunk of a store",
        .operand = store_operand,
        .needs_operand = true,
        .options = {json_option, quiet_option.described("Print no progress")},
        .examples = {"whorl verify poster.whorl"}},
       [=](const Context& context, Team& team, const Arguments& arguments, TextSink& /*out*/) {
         print_verdict(context, team, without_final_slash(arguments.operand.value()), as_json(arguments));
       }},
      on_first_rank({.name = "completion",
                     .summary = "Prints a script that lets a shell complete Whorl's commands",
                     .operand = shell_operand,
                     .needs_operand = true,
                     .examples = {"source <(whorl completion bash)", "whorl completion fish | source"}},
                    [](const Context& /*context*/, const Arguments& arguments, TextSink& out) {
                      out.print("{}", completion_script(arguments.operand.value(),
                                                        {whorl_program(), stitch_program()}));
                    })};
}

/// Collective.
void print_profile(Team& team) {
  const Profile own = own_profile();
  std::vector<Profile> ranks;
  for (const std::string& text : gather_at_the_end(team, encoded_profile(own)))
    ranks.push_back(decoded_profile(text));
  if (!team.leads()) return;
  write_to_stderr(ranks.empty()
                      ? profile_report({own}) + "the other ranks' times are missing, as one does not answer\n"
                      : profile_report(ranks));
}

const std::vector<Action>& actions() {
  static const std::vector<Action> all = [] {
    std::vector<Action> list = {render_action(), stitch_action(), studio_action(), contact_action(),
                                stats_action()};
    for (const Family& family : families()) {
      for (const FamilyCommand& own : family.commands) {
        list.push_back(
            {own.command, [run = own.run](const Context& context, Team& team, const Arguments& arguments,
                                          TextSink& out) { run(context, team, arguments.values, out); }});
      }
    }
    for (Action& action : reporting_actions()) list.push_back(std::move(action));
    for (Action& action : list) {
      Command& command = action.command;
      command.options.push_back(alone_option);
      if (!command.options.front().group.empty())
        command.options.back().group = command.options.rbegin()[1].group;
      if (command.options_in_help) command = by_family(command);
    }
    return list;
  }();
  return all;
}

}  // namespace

Executable whorl_program() {
  Executable program{
      "whorl", "Very large non-repeating patterns by Hofstetter Kurt's Inductive Rotation", {}};
  for (const Action& action : actions()) program.commands.push_back(action.command);
  return program;
}

Doers doers_of(const std::vector<std::string>& arguments) {
  try {
    const Invocation invocation = parse_command_line(whorl_program(), arguments);
    if (!invocation.text.empty()) return Doers::first_task;
    if (invocation.values.get(alone_option)) return Doers::each_task;
  } catch (const Error&) {
    // It is reported when the command runs, and by a team only once.
  }
  for (const Action& action : actions()) {
    if (action.is_collective && !arguments.empty() && action.command.name == arguments.front())
      return Doers::team;
  }
  return Doers::first_task;
}

void run_whorl(Team& team, const std::vector<std::string>& arguments) {
  Invocation invocation;
  bool profile = false;
  Context context;
  agree(team, [&] {
    invocation = parse_command_line(whorl_program(), arguments);
    invocation.values.erase(alone_option.name);
    if ((invocation.command == "render" || invocation.command == "contact") && invocation.operand)
      invocation.values = with_job_file(team.leads() ? process_context(true) : Context(), invocation.values,
                                        *invocation.operand);
    context = process_context(invocation.values.get(quiet_option) || !team.leads());
    profile = invocation.values.get(profile_option);
  });
  require_same_version(team);
  profile = !broadcast(team, [&] { return profile ? "asked" : ""; }).empty();
  if (profile) time_devices();
  context.threads = meet_node(team).fair_threads();
  TextSink out([&](const std::string& piece) {
    context.throw_if_stopped();
    print_result(piece);
  });
  if (team.leads()) out.print("{}", invocation.text);
  for (const Action& action : actions()) {
    if (action.command.name == invocation.command) action.run(context, team, invocation, out);
  }
  out.flush();
  if (profile) print_profile(team);
}

}  // namespace whorl
