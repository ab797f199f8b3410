#pragma once

#include "base/draft.hpp"
#include "image/deflate.hpp"
#include "job/option_values.hpp"

namespace whorl {

/// The settings that every command which writes a file shares. None of them changes a pixel.
struct Output {
  Path path;
  IfExists if_exists = IfExists::refuse;
  Compression compression = Compression::fast;
};

inline const Option output_option{"output", path_value("OUT"), "What to write", {.role = Role::output}};
inline const Option compression_option{
    "compression",
    choice_value<Compression>(
        {{"fast", Compression::fast}, {"small", Compression::small}, {"none", Compression::none}}, "LEVEL"),
    "Trade time against file size",
    {.role = Role::output}};
inline const Option frames_option{"frames",
                                  text_value("N|all"),
                                  "Write a film or its numbered images; all is a moving picture's length",
                                  {.role = Role::motion}};
inline const Option overwrite_option{
    "overwrite", flag_value(), "Replace an existing output", {.role = Role::run}};
inline const Option quiet_option{
    "quiet", flag_value(), "Print only errors and warnings", {.role = Role::run}};
inline const Option profile_option{
    "profile", flag_value(), "Print the time of each stage", {.role = Role::run}};
inline const Option json_option{"json", flag_value(), "Print JSON", {.role = Role::run}};

inline const Option dry_run_option{
    "dry-run", flag_value(), "Only say what the job needs, and whether it fits", {.role = Role::run}};

inline const Option ranks_option{"ranks",
                                 integer_value("N", 1, 1000000),
                                 "Make that plan for so many ranks",
                                 {.usually = "those that run", .role = Role::run}};

IfExists if_exists_of(const OptionValues& values);

/// `formats` completes the help for -o.
Options output_options(const std::string& formats);

/// --dry-run, and the options of its plan.
Options plan_options();

struct DryRun {
  bool as_json = false;
  /// To plan for, or 0 for those that run.
  int ranks = 0;
};
std::optional<DryRun> read_dry_run(const OptionValues& values);

/// The same for a command to which -o may be given several times.
Options repeatable_output_options(const std::string& formats);
std::vector<Output> read_outputs(const OptionValues& values, std::string_view example);

/// `example` is a name that the command could write.
Output read_output(const OptionValues& values, std::string_view example);

/// A path without the slash that a shell's completion puts after a folder.
Path without_final_slash(const std::string& text);

}  // namespace whorl
