#pragma once

#include <functional>
#include <memory>
#include <thread>
#include <vector>

#include "base/context.hpp"
#include "cluster/note.hpp"

namespace whorl {

struct UnitResult {
  /// How many of its parts, such as shards or frames, an earlier run had done.
  std::int64_t kept = 0;
  /// What is left of the unit but waits for a disk. Another thread does it while the worker goes on.
  std::function<void()> settle{};
};

/// Does units on one device. It must own all that it uses, because one that stalls is left running.
/// Fault::device retires it; any other failure ends the job. Doing a unit twice must be harmless. Its
/// context, which is the same for all units, also stops when they are no longer wanted.
using Worker = std::function<UnitResult(const Context& context, std::int64_t unit)>;

/// One rank's workers, each on a thread, so that the rank answers messages while they work.
class WorkerPool {
 public:
  /// `label` starts the text of their failures.
  WorkerPool(const Context& context, std::vector<Worker> workers, const std::string& label);
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;
  /// Cancels their units, and waits for them: only a few seconds if the context may abandon threads.
  ~WorkerPool();

  /// The workers that could be started.
  [[nodiscard]] int size() const;
  void assign(int worker, std::int64_t unit);

  /// The workers' notes for the coordinator. Waits up to `seconds` for one. Where no thread could start, it
  /// does a unit itself.
  std::vector<Note> take_notes(double seconds);

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
  std::vector<std::thread> threads_;
  /// The one that has no thread, if none has.
  Worker inline_worker_;
};

/// Whether a stalled worker is still running, which makes an orderly exit unsafe.
bool has_abandoned_workers();

}  // namespace whorl
