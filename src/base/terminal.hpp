#pragma once

#include <atomic>
#include <mutex>

#include "base/context.hpp"

// The only code that writes to stderr. Entry points choose it; nothing beneath them does.

namespace whorl {

/// A stderr that is closed, full or a broken pipe loses the text, and harms nothing else.
void write_to_stderr(const std::string& text);

/// Shows progress with its rate and the time left: as a bar on a terminal, and else in plain lines.
class TerminalReporter : public Reporter {
 public:
  /// A quiet one prints only warnings.
  explicit TerminalReporter(bool is_quiet) : is_quiet_(is_quiet) {}

  void note(const std::string& line) override;
  void warn(const std::string& line) override { show("warning: " + line + "\n"); }
  void answer(const std::string& text) override;
  void advance(const Task& task) override;
  void finish(const Task& task) override;
  void end(const Task& /*task*/) override { show(""); }

 private:
  /// In place of the bar, if one is there.
  void show(const std::string& text, bool is_bar = false);

  bool is_quiet_;
  std::mutex mutex_;
  bool shows_bar_ = false;
  std::atomic<double> last_shown_ = 0;
};

/// All cores that the process may use, and stderr.
Context terminal_context(bool is_quiet);

}  // namespace whorl
