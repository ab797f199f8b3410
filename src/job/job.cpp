#include "job/job.hpp"

#include <fmt/core.h>

#include "base/checksum.hpp"
#include "base/text.hpp"

namespace whorl {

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
