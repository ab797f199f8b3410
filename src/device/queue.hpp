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

/// Work-items across and down. A launch may add items across, which the kernel must ignore, unless it names
/// the size of its groups.
struct WorkSize {
  std::int64_t across = 1;
  std::int64_t down = 1;
  /// About the most arithmetic operations of one item, if they are many. The launch is then cut into short
  /// ones, for a desktop resets a GPU that is busy for two seconds. Such a kernel must not ask for the global
  /// size.
  std::int64_t operations = 0;
};

/// What one work-item of a launch should not exceed.
constexpr std::int64_t most_item_operations = std::int64_t{1} << 25;

/// Kernels that load whole words may read so far past the end of a queue's buffers.
constexpr std::size_t spare_buffer_bytes = 32;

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

  /// A copy of the bytes on the device, for the kernels up to the next result. Its buffer is then used again.
  Buffer upload(ByteView bytes);
  template <typename T>
  Buffer upload(const std::vector<T>& values) {
    return upload(bytes_of(values));
  }

  void fill_with_zeros(const Buffer& buffer, std::size_t bytes);

  /// Device memory that one kernel leaves for the next.
  enum class Scratch { work, flags, light };
  const Buffer& scratch(std::size_t bytes, Scratch which = Scratch::work);
  /// Waits for the kernels, and leaves the result alone.
  Bytes read(const Buffer& buffer, std::size_t bytes);

  /// The buffer for the next result. The last result is no longer valid.
  const Buffer& result_buffer(std::size_t bytes);
  /// Waits for the kernels, and gives what they wrote there.
  const std::uint8_t* result();
  /// The same for a part of it. Earlier parts are no longer valid.
  const std::uint8_t* result(std::size_t start, std::size_t size);

  /// Makes the start of another buffer the result.
  const std::uint8_t* fetch(const Buffer& buffer, std::size_t bytes);

  void finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace whorl
