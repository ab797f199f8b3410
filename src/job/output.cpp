#include "job/output.hpp"

#include <cstdio>

#include "base/error.hpp"

namespace whorl {

Options output_options(const std::string& formats) {
  return in_group("The output", {output_option.described("What to write: " + formats), compression_option,
                                 overwrite_option, quiet_option, profile_option});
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
