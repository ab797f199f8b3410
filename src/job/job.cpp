#include "job/job.hpp"

#include <fmt/core.h>

#include "base/checksum.hpp"
#include "base/text.hpp"
#include "job/job_file.hpp"

namespace whorl {

Bytes read_input(const Settings& settings, const std::string& option, const GivenInputs& given,
                 std::size_t limit) {
  if (const auto found = given.find(option); found != given.end()) return found->second;
  const std::string& path = settings.at(option);
  if (path != "-") return read_file(path, limit);
  File input(File::StandardInput{});
  return read_rest(input, limit);
}

std::map<std::string, Bytes> Job::files() const {
  Settings named = settings;
  std::map<std::string, Bytes> all;
  for (const auto& [option, input] : inputs) {
    named[option] = input.file_name;
    all[input.file_name] = input.contents;
  }
  const std::string text = format_job_file(named);
  all["job.toml"] = {text.begin(), text.end()};
  return all;
}

Settings Job::identity() const {
  Settings all = settings;
  all["renderer"] = std::to_string(renderer);
  for (const auto& [option, input] : inputs) all[option] = "crc64:" + digest_of(input.contents);
  return all;
}

std::string describe_differences(const Settings& first, std::string_view first_label, const Settings& second,
                                 std::string_view second_label) {
  Settings both = first;
  both.insert(second.begin(), second.end());
  std::vector<std::string> differences;
  for (const auto& entry : both) {
    const std::string one = setting(first, entry.first).value_or("the default");
    const std::string other = setting(second, entry.first).value_or("the default");
    if (one == other) continue;
    differences.push_back(
        fmt::format("{} ({} {}, {} {})", entry.first, one, first_label, other, second_label));
  }
  return join(differences, ", ");
}

}  // namespace whorl
