#pragma once

#include <deque>
#include <memory>
#include <mutex>

namespace whorl {

/// Remembers the last few results of slow work, for the next frame or the studio's next view.
template <typename Key, typename Value>
class Recent {
 public:
  Recent() = default;
  explicit Recent(std::size_t capacity) : capacity_(capacity) {}

  /// Any thread may call it. `make` runs without the lock, so two threads may both do the same work.
  template <typename Make>
  std::shared_ptr<const Value> get(const Key& key, const Make& make) {
    std::unique_lock lock(mutex_);
    for (const auto& [held, value] : entries_) {
      if (held == key) return value;
    }
    lock.unlock();
    auto value = std::make_shared<const Value>(make());
    lock.lock();
    entries_.emplace_back(key, value);
    if (entries_.size() > capacity_) entries_.pop_front();
    return value;
  }

 private:
  std::size_t capacity_ = 3;
  std::mutex mutex_;
  std::deque<std::pair<Key, std::shared_ptr<const Value>>> entries_;
};

}  // namespace whorl
