#include "base/version.hpp"
#include "job/job_file.hpp"
#include "run/request.hpp"
#include "tools/fuzz/fuzzing.hpp"

namespace whorl {

void fuzz(const std::string& text) {
  OptionValues values;
  if (!is_accepted([&] { values = parse_job_file(bytes_of(text), "job.toml", render_options()); })) return;
  // Whatever was read can be saved, and the saved file read.
  const std::string saved = format_job_file(values, unrecorded_release);
  require(parse_job_file(bytes_of(saved), "job.toml", render_options()).all().size() == values.all().size());
}

}  // namespace whorl
