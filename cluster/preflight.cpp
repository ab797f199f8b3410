#include "cluster/preflight.hpp"

#include <fcntl.h>

#include <chrono>
#include <thread>

#include "base/draft.hpp"
#include "base/error.hpp"
#include "base/host.hpp"
#include "base/text.hpp"
#include "base/version.hpp"

namespace whorl {
namespace {

/// A network file system may take this long to show one node's new file to another.
constexpr double visibility_seconds = 3;

std::string packed(const Settings& settings) {
  std::string text;
  for (const auto& [name, value] : settings) text += fmt::format("{}{}{}{}", name, '\0', value, '\0');
  return text;
}

Settings unpacked(const std::string& text) {
  const std::vector<std::string> parts = split(text, '\0');
  Settings settings;
  for (std::size_t at = 0; at + 1 < parts.size(); at += 2) settings[parts[at]] = parts[at + 1];
  return settings;
}

}  // namespace

void require_same_version(Team& team) {
  const std::string leader = broadcast(team, [] { return build_name(); });
  agree(team, [&] {
    if (leader == build_name()) return;
    fail(Fault::usage, "this is Whorl {}, but rank 0 runs {}; install one version on all nodes", build_name(),
         leader);
  });
}

void require_same_settings(Team& team, const Settings& settings) {
  const Settings leader = unpacked(broadcast(team, [&] { return packed(settings); }));
  agree(team, [&] {
    const std::string differences =
        describe_differences(leader, "on rank 0", unpacked(packed(settings)), "here");
    if (differences.empty()) return;
    fail(Fault::usage, "the ranks differ in {}; give all the same command and the same files", differences);
  });
}

void require_shared_folder(Team& team, const Path& folder) {
  if (team.size() == 1) return;
  const Draft mark(folder / "mark");
  const Path sought = folder / broadcast(team, [&] {
                        File(mark.path(), O_WRONLY | O_CREAT, folder).close();
                        return mark.path().filename().string();
                      });
  agree(team, [&] {
    for (const double deadline = seconds_now() + visibility_seconds; !is_present(sought);) {
      if (seconds_now() > deadline) {
        fail(Fault::data,
             "'{}' is not the folder that rank 0 sees; write to a file system that all nodes share",
             std::filesystem::absolute(folder).lexically_normal().string());
      }
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
  });
}

GivenInputs share_standard_input(Team& team, const OptionValues& settings, const Options& options) {
  const bool is_piped = std::any_of(options.begin(), options.end(), [&](const AnyOption& option) {
    const std::vector<std::string> names = settings.items(option);
    return option.role == Role::input && std::count(names.begin(), names.end(), "-") > 0;
  });
  const std::string contents = broadcast(team, [&] {
    // MPI counts bytes in an int.
    return is_piped ? std::string(text_of(InputFiles().read("-", 1 << 30))) : "";
  });
  if (!is_piped) return {};
  return {{"-", {contents.begin(), contents.end()}}};
}

}  // namespace whorl
