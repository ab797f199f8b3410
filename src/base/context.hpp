#pragma once

#include <functional>
#include <memory>
#include <string>

namespace whorl {

constexpr const char* stop_message = "stopped by a signal; run the same command to start again";

/// How far a piece of work is.
struct Task {
  std::string name;
  /// What the amounts count, such as "px".
  std::string unit;
  double total = 1;
  double done = 0;
  /// What an earlier run did. It does not enter the rate.
  double skipped = 0;
  double started = 0;

  [[nodiscard]] double share() const { return std::min((skipped + done) / total, 1.0); }
};

/// Where a run's words go: a terminal, the studio's page or a Python callback. Any thread may call it.
class Reporter {
 public:
  virtual ~Reporter() = default;

  virtual void note(const std::string& /*line*/) {}
  virtual void warn(const std::string& /*line*/) {}
  /// What was asked for, such as a plan as JSON.
  virtual void answer(const std::string& /*text*/) {}
  virtual void advance(const Task& /*task*/) {}
  virtual void finish(const Task& /*task*/) {}
  /// The task is over, whether it finished or not.
  virtual void end(const Task& /*task*/) {}
};

/// What one run may use, when it must stop, and whom it tells. A program's entry point makes it, and it is
/// passed down and copied into every thread. The default is silent, has one thread and never stops.
struct Context {
  int threads = 1;
  /// Any thread may call it.
  std::function<bool()> is_stopped = [] { return false; };
  std::shared_ptr<Reporter> reporter = std::make_shared<Reporter>();
  /// Whether the process exits after the run, so that a stalled thread need not be waited for.
  bool may_abandon_threads = false;

  [[nodiscard]] Context with_threads(int count) const;
  [[nodiscard]] Context with_reporter(std::shared_ptr<Reporter> other) const;
  [[nodiscard]] Context silent() const { return with_reporter(std::make_shared<Reporter>()); }
  [[nodiscard]] Context also_stopped_by(std::function<bool()> is_cancelled) const;

  /// Long loops call it. It throws Fault::stopped.
  void throw_if_stopped() const;
  void note(const std::string& line) const { reporter->note(line); }
  void warn(const std::string& line) const { reporter->warn(line); }
};

/// For a step whose warnings matter, but whose notes and progress would be noise.
Context without_notes(const Context& context);

/// A reporter that only passes on the share of a task that is done.
std::shared_ptr<Reporter> share_reporter(std::function<void(double share)> take);

/// A task that is under way in a context. One thread drives it.
class Progress {
 public:
  Progress(Context context, std::string name, double total, std::string unit);
  /// For work that nobody follows.
  explicit Progress(const Context& context) : Progress(context.silent(), "", 1, "") {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { context_.reporter->end(task_); }

  [[nodiscard]] const Context& context() const { return context_; }

  [[nodiscard]] const Task& task() const { return task_; }
  void skip(double amount) { task_.skipped += amount; }
  /// For a task of several passes: what one unit that is advanced counts from now on.
  void weigh(double weight) { weight_ = weight; }
  void advance(double amount);
  void finish() { context_.reporter->finish(task_); }

 private:
  Context context_;
  Task task_;
  double weight_ = 1;
};

}  // namespace whorl
