#include "device/queue.hpp"

#include <deque>
#include <thread>
#include <utility>

#include "base/context.hpp"
#include "base/host.hpp"
#include "base/integer.hpp"
#include "base/profile.hpp"
#include "device/opencl.hpp"
#include "image/region.hpp"

namespace whorl {
namespace {

/// A fifth of a second for a core or for the weakest GPU's compute unit.
constexpr std::int64_t operations_per_compute_unit = std::int64_t{1} << 31;

/// The work-items of one of the launches into which a longer one is cut.
PixelSize longest_launch(const Device& device, const WorkSize& size, std::int64_t across,
                         std::int64_t group) {
  // Where nothing resets a device, launches need only let a signal through.
  const std::int64_t units =
      std::max(device.info().compute_units, 1) * (device.info().has_watchdog() ? 1 : 8);
  // Work-items that a GPU runs side by side take no longer than one.
  const std::int64_t resident = device.info().works_beside_host() && !device.info().has_watchdog()
                                    ? std::int64_t{1024} * device.info().compute_units
                                    : 0;
  const std::int64_t items =
      std::max(operations_per_compute_unit * units / std::max<std::int64_t>(size.operations, 1), resident);
  // NVIDIA's drivers take no more groups downwards.
  if (items >= across) return {across, std::min<std::int64_t>(items / across, 65535)};
  return {std::max(items / group * group, group), 1};
}

}  // namespace

struct Queue::State {
  struct Kernel {
    cl::Kernel kernel;
    std::int64_t group = 1;
  };

  /// A buffer that only grows.
  struct Memory {
    Buffer buffer;
    std::size_t capacity = 0;
  };

  Device device;
  cl::CommandQueue queue;
  std::map<std::pair<Program, std::string>, Kernel> kernels;
  std::array<Memory, 3> scratch;
  Memory result;
  std::size_t result_size = 0;
  /// Pinned host memory, into which a discrete device copies at full speed.
  Memory staging;
  /// Where the host sees `result` or `staging`.
  void* mapped = nullptr;
  /// The driver reads each copy some time before the next wait ends.
  std::deque<std::pair<Memory, Bytes>> uploads{};
  std::size_t uploads_in_use = 0;

  /// NVIDIA's own waiting spins, which would take a core.
  void wait_for(const cl::Event& event) {
    queue.flush();
    const double started = seconds_now();
    while (device.info().works_beside_host() &&
           event.getInfo<CL_EVENT_COMMAND_EXECUTION_STATUS>() > CL_COMPLETE)
      std::this_thread::sleep_for(
          std::chrono::duration<double>(std::clamp((seconds_now() - started) / 2, 2e-4, 0.05)));
    event.wait();
  }

  void reserve(Memory& memory, std::size_t bytes, cl_mem_flags flags) const {
    if (bytes <= memory.capacity) return;
    // Sizes vary a little from one region to the next.
    if (memory.capacity > 0) bytes += bytes / 8;
    memory = {std::make_shared<cl::Buffer>(device.opencl(), CL_MEM_READ_WRITE | flags, bytes), bytes};
  }

  void unmap() {
    if (mapped == nullptr) return;
    const Memory& visible = device.tuning().reads_in_place ? result : staging;
    queue.enqueueUnmapMemObject(*visible.buffer, std::exchange(mapped, nullptr));
  }

  Kernel& kernel_named(const Program& program, const std::string& name) {
    auto found = kernels.find({program, name});
    if (found == kernels.end()) {
      const cl::Kernel kernel(*program, name.c_str());
      const auto most = kernel.getWorkGroupInfo<CL_KERNEL_WORK_GROUP_SIZE>(opencl_device(device.info()));
      const auto group = std::min<std::int64_t>(device.tuning().group, static_cast<std::int64_t>(most));
      found = kernels.insert({{program, name}, {kernel, group}}).first;
    }
    return found->second;
  }
};

Queue::Queue(const Device& device) : state_(new State{device, {}, {}, {}, {}, 0, {}, nullptr}) {
  on_device(device.info(),
            [&] { state_->queue = cl::CommandQueue(device.opencl(), opencl_device(device.info())); });
}

Queue::~Queue() {
  try {
    state_->unmap();
    state_->queue.finish();
  } catch (const cl::Error&) {
    // The call that met this failure first has reported it.
  }
}

void Queue::run(const Program& program, const std::string& kernel, WorkSize size,
                std::initializer_list<Argument> arguments) {
  on_device(state_->device.info(), [&] {
    State::Kernel& found = state_->kernel_named(program, kernel);
    cl_uint index = 0;
    for (const Argument& argument : arguments) {
      if (argument.buffer != nullptr) {
        found.kernel.setArg(index++, *argument.buffer);
      } else {
        found.kernel.setArg(index++, argument.size, argument.value);
      }
    }
    const std::int64_t across = round_up(size.across, found.group);
    const Pieces launches({0, 0, across, size.down},
                          longest_launch(state_->device, size, across, found.group));
    cl::Event earlier;
    for (std::int64_t number = 0; number < launches.count(); ++number) {
      const Region items = launches[number];
      cl::Event event;
      state_->queue.enqueueNDRangeKernel(found.kernel,
                                         number == 0 ? cl::NullRange : cl::NDRange(items.x, items.y),
                                         cl::NDRange(items.width, items.height), cl::NDRange(found.group, 1),
                                         nullptr, launches.count() > 1 ? &event : nullptr);
      tally(Tally::launches, 1);
      tally(Tally::work_items, items.area());
      // The device always has the next one, and a signal is heard between them.
      if (number > 0) {
        state_->wait_for(earlier);
        state_->device.context().throw_if_stopped();
      }
      earlier = event;
    }
  });
}

Buffer Queue::upload(ByteView bytes) {
  State& state = *state_;
  // A CPU's driver makes a buffer in less time than it takes for a command.
  if (state.device.tuning().takes_items_in_turn()) return state.device.upload(bytes);
  if (state.uploads_in_use == state.uploads.size()) state.uploads.emplace_back();
  auto& upload = state.uploads[state.uploads_in_use++];
  upload.second.assign(bytes.begin(), bytes.end());
  on_device(state.device.info(), [&] {
    state.reserve(upload.first, bytes.size(), 0);
    state.queue.enqueueWriteBuffer(*upload.first.buffer, CL_FALSE, 0, bytes.size(), upload.second.data());
  });
  tally(Tally::bytes_to_device, bytes.size());
  return upload.first.buffer;
}

void Queue::fill_with_zeros(const Buffer& buffer, std::size_t bytes) {
  on_device(state_->device.info(), [&] { state_->queue.enqueueFillBuffer(*buffer, cl_uint{0}, 0, bytes); });
}

const Buffer& Queue::scratch(std::size_t bytes, Scratch which) {
  State::Memory& memory = state_->scratch.at(static_cast<std::size_t>(which));
  on_device(state_->device.info(), [&] { state_->reserve(memory, bytes, 0); });
  return memory.buffer;
}

Bytes Queue::read(const Buffer& buffer, std::size_t bytes) {
  Bytes copy(bytes);
  on_device(state_->device.info(), [&] {
    cl::Event done;
    state_->queue.enqueueReadBuffer(*buffer, CL_FALSE, 0, bytes, copy.data(), nullptr, &done);
    state_->wait_for(done);
  });
  tally(Tally::bytes_from_device, bytes);
  return copy;
}

const Buffer& Queue::result_buffer(std::size_t bytes) {
  State& state = *state_;
  on_device(state.device.info(), [&] {
    const bool in_place = state.device.tuning().reads_in_place;
    if (in_place) state.unmap();
    state.reserve(state.result, bytes, in_place ? CL_MEM_ALLOC_HOST_PTR : 0);
  });
  state.result_size = bytes;
  return state.result.buffer;
}

const std::uint8_t* Queue::result() {
  return result(0, state_->result_size);
}

const std::uint8_t* Queue::result(std::size_t start, std::size_t size) {
  State& state = *state_;
  on_device(state.device.info(), [&] {
    cl::Event done;
    if (state.device.tuning().reads_in_place) {
      state.unmap();
      state.mapped = state.queue.enqueueMapBuffer(*state.result.buffer, CL_FALSE, CL_MAP_READ, start, size,
                                                  nullptr, &done);
    } else {
      if (size > state.staging.capacity) {
        state.unmap();
        state.reserve(state.staging, size, CL_MEM_ALLOC_HOST_PTR);
        state.mapped = state.queue.enqueueMapBuffer(
            *state.staging.buffer, CL_TRUE, CL_MAP_WRITE_INVALIDATE_REGION, 0, state.staging.capacity);
      }
      state.queue.enqueueReadBuffer(*state.result.buffer, CL_FALSE, start, size, state.mapped, nullptr,
                                    &done);
    }
    state.wait_for(done);
  });
  state.uploads_in_use = 0;
  tally(Tally::bytes_from_device, size);
  return static_cast<const std::uint8_t*>(state.mapped);
}

const std::uint8_t* Queue::fetch(const Buffer& buffer, std::size_t bytes) {
  const Buffer& target = result_buffer(bytes);
  on_device(state_->device.info(), [&] { state_->queue.enqueueCopyBuffer(*buffer, *target, 0, 0, bytes); });
  return result();
}

void Queue::finish() {
  on_device(state_->device.info(), [&] { state_->queue.finish(); });
  state_->uploads_in_use = 0;
}

}  // namespace whorl
