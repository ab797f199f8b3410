#include "job/output.hpp"

#include <cstdio>

#include "base/error.hpp"

namespace whorl {

Options output_options(const std::string& formats) {
  return {{"output", "OUT", "What to write: " + formats, true},
          {"compression", "fast|small|none", "Trade time against file size (default: fast)"},
          {"overwrite", "", "Replace an existing output"},
          {"quiet", "", "Print only errors and warnings"},
          {"profile", "", "Print the time of each stage"}};
}

Output read_output(const Settings& settings, std::string_view example) {
  const std::string name = setting(settings, "output").value_or("");
  if (name.empty()) fail(Fault::usage, "no output is named; add -o {}", example);
  return {without_final_slash(name),
          switch_setting(settings, "overwrite") ? IfExists::replace : IfExists::refuse,
          parse_compression(setting(settings, "compression").value_or("fast")),
          switch_setting(settings, "quiet")};
}

Path without_final_slash(const std::string& text) {
  const Path path(text);
  return path.has_filename() ? path : path.parent_path();
}

void tell(const Output& output, const std::string& line) {
  if (!output.quiet) fmt::print(stderr, "{}\n", line);
}

}  // namespace whorl
