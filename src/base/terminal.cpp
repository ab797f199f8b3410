#include "base/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <sys/stat.h>
#include <algorithm>
#include <csignal>
#include <utility>

#include "base/files.hpp"
#include "base/host.hpp"
#include "base/text.hpp"

namespace whorl {
namespace {

/// Under a launcher, a pipe leads to the job's file.
bool goes_to_a_log() {
  struct stat status {};
  return ::fstat(STDERR_FILENO, &status) == 0 &&
         (S_ISREG(status.st_mode) ||
          (S_ISFIFO(status.st_mode) &&
           !(environment("SLURM_JOB_ID") + environment("OMPI_COMM_WORLD_SIZE")).empty()));
}

double rate_of(const Task& task) {
  return task.done / std::max(seconds_now() - task.started, 1e-6);
}

}  // namespace

void write_to_stderr(const std::string& text) {
  sigset_t broken_pipe;
  sigset_t before;
  sigemptyset(&broken_pipe);
  sigaddset(&broken_pipe, SIGPIPE);
  ::pthread_sigmask(SIG_BLOCK, &broken_pipe, &before);
  if (const timespec at_once{}; std::fputs(text.c_str(), stderr) < 0)
    ::sigtimedwait(&broken_pipe, nullptr, &at_once);
  ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

void TerminalReporter::show(const std::string& text, bool is_bar) {
  const std::lock_guard lock(mutex_);
  const bool had_bar = std::exchange(shows_bar_, is_bar);
  // As a comment at the end, the time disturbs neither a search for a line's start nor a command that is
  // copied.
  if (goes_to_a_log())
    return write_to_stderr(replaced(text, "\n", fmt::format("  # {}\n", format_time(std::time(nullptr)))));
  write_to_stderr(is_bar ? "\r" + text + "\x1b[K" : had_bar ? "\r\x1b[K" + text : text);
}

void TerminalReporter::note(const std::string& line) {
  if (!is_quiet_) show(line + "\n");
}

void TerminalReporter::answer(const std::string& text) {
  File(File::StandardOutput{}).write(bytes_of(text));
}

void TerminalReporter::advance(const Task& task) {
  const double now = seconds_now();
  const double waited = now - std::max<double>(last_shown_, task.started);
  if (is_quiet_ || task.done <= 0 || waited < 0.1) return;
  const bool is_terminal = ::isatty(STDERR_FILENO) != 0;
  // Lines grow rarer as a job ages, so that a day's log stays short.
  if (!is_terminal && waited < std::clamp((now - task.started) / 10, 1.0, 60.0)) return;
  last_shown_ = now;
  const std::string figures =
      fmt::format("{:3.0f}%  {}{}/s  {} left", task.share() * 100, format_amount(rate_of(task)), task.unit,
                  format_duration(task.total * (1 - task.share()) / rate_of(task)));
  const std::string bar(static_cast<std::size_t>(task.share() * 24), '=');
  show(
      is_terminal ? fmt::format("{} [{:<24}] {}", task.name, bar, figures) : task.name + " " + figures + "\n",
      is_terminal);
}

void TerminalReporter::finish(const Task& task) {
  note(fmt::format("{} 100%  {}{} in {}, {}{}/s", task.name, format_amount(task.done), task.unit,
                   format_duration(seconds_now() - task.started), format_amount(rate_of(task)), task.unit));
}

Context terminal_context(bool is_quiet) {
  return {.threads = static_cast<int>(allowed_cores().size()),
          .reporter = std::make_shared<TerminalReporter>(is_quiet)};
}

}  // namespace whorl
