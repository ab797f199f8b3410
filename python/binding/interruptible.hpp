#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <optional>
#include <thread>

#include "base/error.hpp"
#include "base/host.hpp"
#include "base/terminal.hpp"

namespace whorl {

/// Links a run to the Python thread that called it. An exception from a signal's handler, such as Ctrl-C's,
/// or from `progress` stops the run. Only that thread calls Python.
class PythonCaller final : public TerminalReporter {
 public:
  /// Unless it is None, `progress` is called with a task's name and the share that is done.
  PythonCaller(bool is_quiet, pybind11::handle progress) : TerminalReporter(is_quiet), progress_(progress) {}

  void advance(const Task& task) override {
    TerminalReporter::advance(task);
    if (!progress_.is_none())
      in_python(last_report_, task.share() >= 1, [&] { progress_(task.name, task.share()); });
  }

  bool is_stopped() {
    in_python(last_check_, false, [] {
      if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
    });
    return has_raised_;
  }

  void rethrow_if_raised() {
    if (has_raised_) std::rethrow_exception(std::exchange(raised_, nullptr));
  }

 private:
  void in_python(double& last_time, bool is_urgent, const std::function<void()>& call) {
    constexpr double seconds_between_calls = 0.05;
    if (std::this_thread::get_id() != thread_ || has_raised_) return;
    if (!is_urgent && seconds_now() - last_time < seconds_between_calls) return;
    const pybind11::gil_scoped_acquire gil;
    try {
      call();
    } catch (const pybind11::error_already_set&) {
      raised_ = std::current_exception();
      has_raised_ = true;
    }
    last_time = seconds_now();
  }

  pybind11::handle progress_;
  std::thread::id thread_ = std::this_thread::get_id();
  std::exception_ptr raised_;
  std::atomic<bool> has_raised_ = false;
  double last_check_ = seconds_now();
  double last_report_ = 0;
};

/// Runs `work` in such a context, without the GIL. What Python raised meanwhile is raised when the work and
/// all its threads have ended.
template <typename Work>
auto interruptible(const Work& work, bool is_quiet = true, pybind11::handle progress = Py_None) {
  const auto caller = std::make_shared<PythonCaller>(is_quiet, progress);
  const Context context = terminal_context(is_quiet).with_reporter(caller).also_stopped_by(
      [caller] { return caller->is_stopped(); });
  std::optional<decltype(work(context))> result;
  try {
    const pybind11::gil_scoped_release no_gil;
    result.emplace(work(context));
  } catch (...) {
    caller->rethrow_if_raised();
    rethrow_as_error();
  }
  caller->rethrow_if_raised();
  return std::move(*result);
}

}  // namespace whorl
