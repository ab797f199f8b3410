#include "cluster/worker_pool.hpp"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <utility>

#include "base/error.hpp"

namespace whorl {
namespace {

constexpr std::chrono::seconds grace{3};

/// For each worker.
constexpr std::size_t most_unsettled = 8;

std::atomic<bool> workers_abandoned;

}  // namespace

struct WorkerPool::Shared {
  Context context;
  std::string label;
  std::mutex mutex;
  std::condition_variable for_workers;
  std::condition_variable for_rank;
  std::vector<std::optional<std::int64_t>> assignments;
  std::vector<Note> notes;
  std::size_t running = 0;
  std::size_t settlers = 0;
  bool cancelled = false;
  std::shared_ptr<std::atomic<bool>> is_unwanted = std::make_shared<std::atomic<bool>>();

  std::deque<std::function<Note()>> unsettled;
  std::condition_variable for_settler;

  Note outcome_of(int worker, std::int64_t unit, const std::function<Note::Head()>& work) const {
    try {
      return {work(), ""};
    } catch (...) {
      const Error error = current_error();
      if (error.fault() == Fault::device) return {{Note::Kind::retired, worker, unit}, label + error.what()};
      return {{Note::Kind::failed, worker, static_cast<int>(error.fault())}, label + error.what()};
    }
  }

  Note::Head attempt(const Worker& work, int worker, std::int64_t unit) {
    UnitResult result = work(context, unit);
    if (!result.settle) return {Note::Kind::made, worker, unit, result.kept};
    std::unique_lock lock(mutex);
    if (settlers == 0) {
      lock.unlock();
      result.settle();
      return {Note::Kind::made, worker, unit, result.kept};
    }
    for_workers.wait(lock, [&] { return unsettled.size() < most_unsettled * assignments.size(); });
    unsettled.emplace_back([this, worker, unit, result = std::move(result)] {
      return outcome_of(worker, unit, [&] {
        result.settle();
        return Note::Head{Note::Kind::settled, worker, unit, result.kept};
      });
    });
    for_settler.notify_one();
    return {Note::Kind::ready, worker, unit};
  }

  void serve(Worker work, int worker) {
    Note note{{Note::Kind::ready, worker, 0}, ""};
    std::unique_lock lock(mutex);
    while (true) {
      notes.push_back(note);
      for_rank.notify_one();
      for_workers.wait(lock, [&] { return cancelled || assignments[worker]; });
      if (cancelled) break;
      const std::int64_t unit = *std::exchange(assignments[worker], std::nullopt);
      lock.unlock();
      note = outcome_of(worker, unit, [&] { return attempt(work, worker, unit); });
      lock.lock();
    }
    // Letting go of a failed device can stall too.
    lock.unlock();
    work = nullptr;
    lock.lock();
    --running;
    for_settler.notify_all();
    for_rank.notify_one();
  }

  /// Units that are drawn are worth keeping, so this goes on after a cancellation.
  void settle_all() {
    std::unique_lock lock(mutex);
    while (true) {
      for_settler.wait(lock, [&] { return running == 0 || !unsettled.empty(); });
      if (unsettled.empty()) break;
      std::function<Note()> settle = std::move(unsettled.front());
      unsettled.pop_front();
      for_workers.notify_all();
      lock.unlock();
      const Note note = std::exchange(settle, nullptr)();
      lock.lock();
      notes.push_back(note);
      for_rank.notify_one();
    }
    --settlers;
    for_rank.notify_one();
  }
};

WorkerPool::WorkerPool(const Context& context, std::vector<Worker> workers, const std::string& label)
    : shared_(std::make_shared<Shared>()) {
  shared_->context =
      context.also_stopped_by([is_unwanted = shared_->is_unwanted] { return is_unwanted->load(); });
  shared_->label = label;
  shared_->assignments.resize(workers.size());
  const std::lock_guard lock(shared_->mutex);
  try {
    for (; shared_->running < workers.size(); ++shared_->running)
      threads_.emplace_back(&Shared::serve, shared_, workers[shared_->running], shared_->running);
    for (; shared_->settlers < workers.size(); ++shared_->settlers)
      threads_.emplace_back(&Shared::settle_all, shared_);
  } catch (const std::system_error&) {
    // The system allows no more threads.
    if (threads_.empty()) {
      inline_worker_ = workers.front();
      shared_->notes.push_back({{Note::Kind::ready, 0, 0}, ""});
    }
  }
}

int WorkerPool::size() const {
  return std::max(static_cast<int>(shared_->running), 1);
}

WorkerPool::~WorkerPool() {
  std::unique_lock lock(shared_->mutex);
  *shared_->is_unwanted = shared_->cancelled = true;
  shared_->for_workers.notify_all();
  const bool all_ended =
      !shared_->context.may_abandon_threads ||
      shared_->for_rank.wait_for(lock, grace, [&] { return shared_->running + shared_->settlers == 0; });
  lock.unlock();
  if (!all_ended) workers_abandoned = true;
  for (std::thread& thread : threads_) all_ended ? thread.join() : thread.detach();
}

void WorkerPool::assign(int worker, std::int64_t unit) {
  const std::lock_guard lock(shared_->mutex);
  shared_->assignments.at(worker) = unit;
  shared_->for_workers.notify_all();
}

std::vector<Note> WorkerPool::take_notes(double seconds) {
  std::unique_lock lock(shared_->mutex);
  if (inline_worker_ && shared_->assignments.front()) {
    const std::int64_t unit = *std::exchange(shared_->assignments.front(), std::nullopt);
    lock.unlock();
    return {shared_->outcome_of(0, unit, [&] { return shared_->attempt(inline_worker_, 0, unit); })};
  }
  if (seconds > 0) {
    shared_->for_rank.wait_for(lock, std::chrono::duration<double>(seconds),
                               [&] { return !shared_->notes.empty(); });
  }
  return std::exchange(shared_->notes, {});
}

bool has_abandoned_workers() {
  return workers_abandoned;
}

}  // namespace whorl
