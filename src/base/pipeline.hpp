#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "base/bytes.hpp"

namespace whorl {

/// What one step of a pipeline makes. Packets are reused, so their buffers keep their memory.
struct Packet {
  std::vector<Bytes> blocks;
  std::vector<std::uint32_t> checksums;

  void resize(std::size_t count) {
    blocks.resize(count);
    checksums.resize(count);
  }
};

/// Fills the packet of one step. `thread` is below the pipeline's thread count, for per-thread state.
using Producer = std::function<void(int thread, std::int64_t step, Packet& packet)>;
using Consumer = std::function<void(std::int64_t step, const Packet& packet)>;

/// Produces steps 0 to count - 1 on `threads` threads while the calling thread consumes them in order.
/// At most two packets a thread, and two more, exist at once. The first exception ends the run.
void run_pipeline(std::int64_t count, int threads, const Producer& produce, const Consumer& consume);

/// The same for steps that hand nothing on.
void run_in_parallel(std::int64_t count, int threads,
                     const std::function<void(int thread, std::int64_t step)>& work);

/// What the threads of one pipeline may hold together.
constexpr std::int64_t pipeline_memory = std::int64_t{512} << 20;

/// As many of `threads` as have steps to take, and fit that memory.
int affordable_threads(int threads, std::int64_t steps, std::int64_t bytes_per_thread);

}  // namespace whorl
