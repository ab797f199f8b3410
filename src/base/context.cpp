#include "base/context.hpp"

#include "base/error.hpp"
#include "base/host.hpp"

namespace whorl {

Context Context::with_threads(int count) const {
  return {count, is_stopped, reporter, may_abandon_threads};
}

Context Context::with_reporter(std::shared_ptr<Reporter> other) const {
  return {threads, is_stopped, std::move(other), may_abandon_threads};
}

Context Context::also_stopped_by(std::function<bool()> is_cancelled) const {
  return {threads, [first = is_stopped, second = std::move(is_cancelled)] { return first() || second(); },
          reporter, may_abandon_threads};
}

void Context::throw_if_stopped() const {
  if (is_stopped()) throw Error(Fault::stopped, stop_message);
}

Context without_notes(const Context& context) {
  struct Warnings final : Reporter {
    std::shared_ptr<Reporter> outer;
    void warn(const std::string& line) override { outer->warn(line); }
  };
  auto warnings = std::make_shared<Warnings>();
  warnings->outer = context.reporter;
  return context.with_reporter(warnings);
}

std::shared_ptr<Reporter> share_reporter(std::function<void(double share)> take) {
  struct ShareReporter final : Reporter {
    std::function<void(double)> take;
    void advance(const Task& task) override { take(task.share()); }
  };
  auto reporter = std::make_shared<ShareReporter>();
  reporter->take = std::move(take);
  return reporter;
}

Progress::Progress(Context context, std::string name, double total, std::string unit)
    : context_(std::move(context)), task_{std::move(name), std::move(unit), total, 0, 0, seconds_now()} {}

void Progress::advance(double amount) {
  task_.done = std::min(task_.done + amount * weight_, task_.total);
  context_.reporter->advance(task_);
}

}  // namespace whorl
