#include "job/output.hpp"

#include <cstdio>

#include "base/error.hpp"

namespace whorl {

Options output_options(const std::string& formats) {
  return in_group("The output", {output_option.described("What to write: " + formats), compression_option,
                                 overwrite_option, quiet_option, profile_option});
}

Options plan_options() {
  return in_group("The output", {dry_run_option, json_option.described("Print that plan as JSON")});
}

std::optional<DryRun> read_dry_run(const OptionValues& values) {
  if (values.get(dry_run_option)) return DryRun{values.get(json_option)};
  values.refuse({json_option}, "without --dry-run");
  return std::nullopt;
}

IfExists if_exists_of(const OptionValues& values) {
  return values.get(overwrite_option) ? IfExists::replace : IfExists::refuse;
}

Output read_output(const OptionValues& values, std::string_view example) {
  const std::string name = values.get(output_option);
  if (name.empty()) fail(Fault::usage, "no output is named; add -o {}", example);
  return {without_final_slash(name), if_exists_of(values), values.get(compression_option)};
}

Path without_final_slash(const std::string& text) {
  const Path path(text);
  return path.has_filename() ? path : path.parent_path();
}

}  // namespace whorl
