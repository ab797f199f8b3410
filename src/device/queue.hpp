#pragma once

#include <cstdint>
#include <initializer_list>
#include <type_traits>

#include "device/device.hpp"

namespace whorl {

/// A buffer or a plain value for a kernel. It points at what it was made from.
struct Argument {
  Argument(const Buffer& memory) : buffer(memory.get()) {}  // NOLINT(google-explicit-constructor)
  template <typename T, typename = std::enable_if_t<std::is_trivially_copyable_v<T>>>
  Argument(const T& plain) : value(&plain), size(sizeof(T)) {}  // NOLINT(google-explicit-constructor)

  const cl::Buffer* buffer = nullptr;
  const void* value = nullptr;
  std::size_t size = 0;
};

/// Work-items across and down. A launch may add items across, which the kernel must ignore.
struct WorkSize {
  std::int64_t across = 1;
  std::int64_t down = 1;
};

/// One thread's commands to a device, in order, with one buffer for their result. Several queues overlap
/// their kernels, their read-back and their threads' own work.
class Queue {
 public:
  explicit Queue(const Device& device);
  Queue(const Queue&) = delete;
  Queue& operator=(const Queue&) = delete;
  ~Queue();

  void run(const Program& program, const std::string& kernel, WorkSize size,
           std::initializer_list<Argument> arguments);

  /// Device memory that one kernel leaves for the next.
  const Buffer& scratch(std::size_t bytes);

  /// The buffer for the next result. The last result is no longer valid.
  const Buffer& result_buffer(std::size_t bytes);
  /// Waits for the kernels, and gives what they wrote there.
  const std::uint8_t* result();

  void finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace whorl
