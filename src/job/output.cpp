#include "job/output.hpp"

#include <cstdio>

#include "base/error.hpp"

namespace whorl {

Options output_options(const std::string& formats) {
  return in_group("The output", {output_option.described("What to write: " + formats), compression_option,
                                 overwrite_option, quiet_option, profile_option});
}

Options plan_options() {
  return in_group("The output",
                  {dry_run_option, json_option.described("Print that plan as JSON"), ranks_option});
}

std::optional<DryRun> read_dry_run(const OptionValues& values) {
  if (values.get(dry_run_option))
    return DryRun{values.get(json_option), static_cast<int>(values.find(ranks_option).value_or(0))};
  values.refuse({json_option, ranks_option}, "without --dry-run");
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

Options repeatable_output_options(const std::string& formats) {
  Options options = output_options(formats + ". It may be repeated");
  options.front().is_list = true;
  return options;
}

std::vector<Output> read_outputs(const OptionValues& values, std::string_view example) {
  std::vector<Output> outputs;
  std::set<Path> taken;
  for (const std::string& name :
       values.has(output_option) ? values.items(output_option) : OptionValues::Items{""}) {
    OptionValues one = values;
    one.set(output_option.name, name);
    outputs.push_back(read_output(one, example));
    if (!taken.insert(std::filesystem::absolute(outputs.back().path).lexically_normal()).second)
      fail(Fault::usage, "-o names '{}' twice; give each output its own name", name);
  }
  return outputs;
}

Path without_final_slash(const std::string& text) {
  const Path path(text);
  return path.has_filename() ? path : path.parent_path();
}

}  // namespace whorl
