#include "base/stop.hpp"

#include <atomic>
#include <csignal>

#include "base/error.hpp"

namespace whorl {
namespace {

std::atomic<bool> stop_flag;

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { stop_flag = true; };
  action.sa_flags = SA_RESTART;
  ::sigaction(SIGINT, &action, nullptr);
  ::sigaction(SIGTERM, &action, nullptr);
  action.sa_handler = SIG_IGN;
  ::sigaction(SIGXFSZ, &action, nullptr);
}

bool stop_requested() {
  return stop_flag;
}

void throw_if_stopped() {
  if (stop_requested()) fail(Fault::stopped, "{}", stop_message);
}

}  // namespace whorl
