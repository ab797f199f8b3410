#include "base/pipeline.hpp"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

namespace whorl {
namespace {

class Pipeline {
 public:
  Pipeline(const Context& context, std::vector<Packet>& packets, std::int64_t count)
      : context_(context), count_(count) {
    packets.resize(2 * context.threads + 2);
    for (Packet& packet : packets) spare_.insert(spare_.begin(), &packet);
    slots_.resize(packets.size());
  }

  void produce_all(int thread, const Producer& produce) {
    std::unique_lock lock(mutex_);
    while (true) {
      slot_free_.wait(lock,
                      [&] { return failure_ || next_ >= count_ || next_ - consumed_ < std::ssize(slots_); });
      if (failure_ || next_ >= count_) return;
      const std::int64_t step = next_++;
      Slot& slot = slots_[step % slots_.size()];
      slot.packet = spare_.back();
      spare_.pop_back();
      if (!run_unlocked(lock, [&] { produce(thread, step, *slot.packet); })) return;
      slot.ready = true;
      if (step == consumed_) slot_ready_.notify_one();
    }
  }

  void consume_all(const Consumer& consume) {
    std::unique_lock lock(mutex_);
    while (consumed_ < count_) {
      const std::int64_t step = consumed_;
      Slot& slot = slots_[step % slots_.size()];
      // Python hears of a signal only on the calling thread, so that keeps asking.
      while (!slot_ready_.wait_for(lock, std::chrono::milliseconds(50),
                                   [&] { return failure_ || slot.ready; })) {
        if (!run_unlocked(lock, [] {})) return;
      }
      if (failure_ || !run_unlocked(lock, [&] { consume(step, *slot.packet); })) return;
      spare_.push_back(slot.packet);
      slot.ready = false;
      ++consumed_;
      slot_free_.notify_all();
    }
  }

  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  struct Slot {
    Packet* packet = nullptr;
    bool ready = false;
  };

  bool run_unlocked(std::unique_lock<std::mutex>& lock, const std::function<void()>& work) {
    lock.unlock();
    try {
      context_.throw_if_stopped();
      work();
    } catch (...) {
      lock.lock();
      if (!failure_) failure_ = std::current_exception();
      slot_free_.notify_all();
      slot_ready_.notify_all();
      return false;
    }
    lock.lock();
    return true;
  }

  const Context& context_;
  std::int64_t count_;
  std::int64_t next_ = 0;
  std::int64_t consumed_ = 0;
  std::vector<Slot> slots_;
  /// The one that was used last is taken first, so that most never need memory.
  std::vector<Packet*> spare_;
  std::exception_ptr failure_;
  std::mutex mutex_;
  std::condition_variable slot_free_;
  std::condition_variable slot_ready_;
};

}  // namespace

void run_pipeline(const Context& context, std::int64_t count, const Producer& produce,
                  const Consumer& consume) {
  std::vector<Packet> packets;
  run_pipeline(context, packets, count, produce, consume);
}

void run_pipeline(const Context& context, std::vector<Packet>& packets, std::int64_t count,
                  const Producer& produce, const Consumer& consume) {
  Pipeline pipeline(context, packets, count);
  std::vector<std::jthread> producers;
  try {
    // A single step overlaps nothing. That also suits Oclgrind, whose checks work on one thread only.
    for (int thread = 0; count > 1 && thread < std::min<std::int64_t>(context.threads, count); ++thread)
      producers.emplace_back([&, thread] { pipeline.produce_all(thread, produce); });
  } catch (const std::system_error&) {
    // The system allows no more threads, and those that run take all steps.
  }
  if (producers.empty()) {
    for (std::int64_t step = 0; step < count; ++step) {
      context.throw_if_stopped();
      produce(0, step, packets.front());
      consume(step, packets.front());
    }
    return;
  }
  pipeline.consume_all(consume);
  producers.clear();
  pipeline.rethrow_failure();
}

void run_in_parallel(const Context& context, std::int64_t count,
                     const std::function<void(int thread, std::int64_t step)>& work) {
  run_pipeline(
      context, count, [&](int thread, std::int64_t step, Packet& /*packet*/) { work(thread, step); },
      [](std::int64_t /*step*/, const Packet& /*packet*/) {});
}

Context affordable(const Context& context, std::int64_t steps, std::int64_t bytes_per_thread) {
  return context.with_threads(static_cast<int>(
      std::clamp<std::int64_t>(std::min(pipeline_memory / bytes_per_thread, steps), 1, context.threads)));
}

}  // namespace whorl
