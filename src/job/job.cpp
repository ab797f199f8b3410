#include "job/job.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "base/version.hpp"
#include "codec/read/public_copy.hpp"
#include "job/job_file.hpp"

namespace whorl {

std::map<std::string, Bytes> Job::files(const Context& context, const std::string& build) const {
  Settings named = settings;
  if (build != unrecorded_release) named.insert(defaults.begin(), defaults.end());
  std::map<std::string, Bytes> all;
  for (const auto& [option, list] : inputs) {
    std::vector<std::string> names;
    for (const JobInput& input : list) all[names.emplace_back(input.file_name)] = input.contents;
    named[option] = join(names, "\n");
  }
  // The stores of earlier releases hold their pictures as they were given.
  if (!is_earlier_release(build, "0.3.0")) all = with_public_pictures(std::move(all), settings);
  if (groundwork) all[groundwork->file_name()] = *groundwork->result(context);
  if (!profile.empty()) all[profile_file_name] = profile;
  if (const std::string table = panes ? format_pane_table(*panes) : ""; panes)
    all[pane_table_name] = {table.begin(), table.end()};
  const std::string text = format_job_file(named, build);
  all["job.toml"] = {text.begin(), text.end()};
  return all;
}

std::map<std::string, Bytes> with_public_pictures(std::map<std::string, Bytes> files, const Settings& job) {
  const ExtraChannel extra_channel = OptionValues(job).get(extra_channel_option);
  for (auto& [name, contents] : files) contents = public_copy(contents, extra_channel);
  return files;
}

GivenInputs by_given_names(const JobInputs& inputs, bool prefers_pixels) {
  GivenInputs all;
  for (const auto& entry : inputs) {
    for (const JobInput& input : entry.second)
      all[input.given_name] = prefers_pixels ? input.contents : input.as_given();
  }
  return all;
}

Settings with_digests(Settings settings, const JobInputs& inputs) {
  for (const auto& [option, list] : inputs) {
    std::vector<std::string> digests;
    for (const JobInput& input : list) digests.push_back("crc64:" + digest_of_original(input.contents));
    settings[option] = join(digests, " ");
  }
  return settings;
}

Settings Job::identity() const {
  Settings all = with_digests(settings, inputs);
  all["renderer"] = std::to_string(renderer);
  return all;
}

std::string describe_differences(const Settings& first, std::string_view first_label, const Settings& second,
                                 std::string_view second_label) {
  Settings both = first;
  both.insert(second.begin(), second.end());
  std::vector<std::string> differences;
  for (const auto& entry : both) {
    const std::string one = first.contains(entry.first) ? first.at(entry.first) : "the default";
    const std::string other = second.contains(entry.first) ? second.at(entry.first) : "the default";
    if (one == other) continue;
    differences.push_back(
        fmt::format("{} ({} {}, {} {})", entry.first, one, first_label, other, second_label));
  }
  return join(differences, ", ");
}

}  // namespace whorl
