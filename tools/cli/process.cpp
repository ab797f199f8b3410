#include <fcntl.h>
#include <unistd.h>

#include <csignal>

#include "base/terminal.hpp"
#include "tools/cli/command_line.hpp"

namespace whorl {
namespace {

std::atomic<bool> has_stop_signal;

}  // namespace

void hold_closed_streams() {
  // Otherwise the next file that is opened would take the closed stream's number, and its text. Each is
  // opened the wrong way round, so that using it still fails.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0) ::open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { has_stop_signal = true; };
  action.sa_flags = SA_RESTART;
  ::sigaction(SIGINT, &action, nullptr);
  ::sigaction(SIGTERM, &action, nullptr);
  action.sa_handler = SIG_IGN;
  ::sigaction(SIGXFSZ, &action, nullptr);
}

Context process_context(bool is_quiet) {
  Context context = terminal_context(is_quiet);
  context.is_stopped = [] { return has_stop_signal.load(); };
  context.may_abandon_threads = true;
  return context;
}

}  // namespace whorl
