#include "studio/server.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <unistd.h>

#include <array>

#include "base/host.hpp"

namespace whorl {

BrowserLaunch::BrowserLaunch(const Context& context, const std::string& address) {
  std::string page = folder_.path() / "studio.html";
  File(page, O_WRONLY | O_CREAT)
      .write(bytes_of(fmt::format(
          R"(<!DOCTYPE html><title>Whorl</title><meta http-equiv="refresh" content="0;url={0}"><a href="{0}">Whorl</a>)",
          address)));
  const bool has_screen =
      !(environment("DISPLAY") + environment("WAYLAND_DISPLAY") + environment("BROWSER")).empty();
  std::string program = "xdg-open";
  const std::array<char*, 3> arguments = {program.data(), page.data(), nullptr};
  posix_spawn_file_actions_t files;
  ::posix_spawn_file_actions_init(&files);
  ::posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  // The browser must not keep the port.
  std::error_code unlisted;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd", unlisted)) {
    const int descriptor = std::stoi(entry.path().filename());
    if (descriptor > STDERR_FILENO) ::posix_spawn_file_actions_addclose(&files, descriptor);
  }
  pid_t child = 0;
  if (!has_screen || ::posix_spawnp(&child, program.c_str(), &files, nullptr, arguments.data(), environ) != 0)
    context.note("no browser could be started here; open the address yourself");
  ::posix_spawn_file_actions_destroy(&files);
}

}  // namespace whorl
