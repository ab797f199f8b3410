#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "base/bytes.hpp"
#include "base/context.hpp"
#include "base/ranks.hpp"

namespace whorl {

/// Bytes on their way into a file that several ranks may be writing.
struct Parcel {
  /// Such as a header, which every rank has.
  Parcel(ByteView bytes) : data(bytes.data()), size(bytes.size()) {}  // NOLINT(google-explicit-constructor)
  /// One rank has made it, and the others know only its size.
  Parcel(const std::uint8_t* own, std::size_t count, std::uint32_t own_crc)
      : data(own), size(count), is_common(false), crc(own_crc) {}

  [[nodiscard]] ByteView bytes() const { return {data, size}; }

  /// Null if another rank has them.
  const std::uint8_t* data;
  std::size_t size;
  bool is_common = true;
  /// Of one that is not common, if there is a journal.
  std::uint32_t crc = 0;
};

using ByteSink = std::function<void(const Parcel&)>;

/// What one step of a pipeline makes. Packets are reused, so their buffers keep their memory.
struct Packet {
  std::vector<Bytes> blocks;
  std::vector<std::uint32_t> checksums;
  /// If another rank made the packet, the blocks are empty, and these are their sizes.
  std::vector<std::size_t> foreign_sizes;
  /// Of the blocks, if there is a journal.
  std::vector<std::uint32_t> crcs;

  [[nodiscard]] Parcel parcel(std::size_t index) const {
    return foreign_sizes.empty() ? Parcel(blocks[index].data(), blocks[index].size(), crcs.at(index))
                                 : Parcel(nullptr, foreign_sizes[index], crcs.at(index));
  }

  void resize(std::size_t count) {
    blocks.resize(count);
    checksums.resize(count);
    crcs.resize(count);
  }
};

/// Fills the packet of one step. `thread` is below the pipeline's thread count, for per-thread state.
using Producer = std::function<void(int thread, std::int64_t step, Packet& packet)>;
using Consumer = std::function<void(std::int64_t step, const Packet& packet)>;

/// Produces steps 0 to count - 1 on the context's threads, or on as many as can be started, while the calling
/// thread consumes them in order. At most two packets a thread, and two more, exist at once. The first
/// exception, or a stop, ends the run.
void run_pipeline(const Context& context, std::int64_t count, const Producer& produce,
                  const Consumer& consume);

/// The same with packets that last from one run to the next, which spares the system fresh pages.
void run_pipeline(const Context& context, std::vector<Packet>& packets, std::int64_t count,
                  const Producer& produce, const Consumer& consume);

/// Collective. The same with steps that the ranks share: one produces each, and all consume every step in
/// order. Only sizes and checksums pass between them. Steps that their journal has are only consumed. All
/// ranks give the same count of steps.
void run_pipeline(const Context& context, Ranks& ranks, std::int64_t count, const Producer& produce,
                  const Consumer& consume);

/// For steps that hand nothing on.
void run_in_parallel(const Context& context, std::int64_t count,
                     const std::function<void(int thread, std::int64_t step)>& work);

/// What the threads of one pipeline may hold together.
constexpr std::int64_t pipeline_memory = std::int64_t{512} << 20;

/// The context with as many of its threads as have steps to take, and fit that memory.
Context affordable(const Context& context, std::int64_t steps, std::int64_t bytes_per_thread);

}  // namespace whorl
