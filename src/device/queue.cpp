#include "device/queue.hpp"

#include <cstring>
#include <deque>
#include <utility>

#include "base/context.hpp"
#include "base/integer.hpp"
#include "base/profile.hpp"
#include "device/events.hpp"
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

  /// Host memory that a discrete device reaches at full speed, and without the driver's own copy.
  struct Pinned {
    Memory memory;
    void* bytes = nullptr;
  };

  struct Upload {
    Pinned source;
    Memory target;
  };

  explicit State(Device used) : device(std::move(used)), events(device.info()) {}

  Device device;
  cl::CommandQueue queue;
  Events events;
  std::map<std::pair<Program, std::string>, Kernel> kernels;
  std::array<Memory, 3> scratch;
  Memory result;
  std::size_t result_size = 0;
  /// Where the host sees `result`, if it reads that in place.
  void* mapped = nullptr;
  Pinned result_copy;
  Pinned other_copy;
  /// The driver reads each some time before the next wait ends.
  std::deque<Upload> uploads;
  std::size_t uploads_in_use = 0;

  void wait_for(const cl::Event& event) {
    queue.flush();
    events.wait_for(event);
  }

  void reserve(Memory& memory, std::size_t bytes, cl_mem_flags flags) const {
    if (bytes <= memory.capacity) return;
    // Sizes vary a little from one region to the next, and a GPU takes long to make a buffer.
    constexpr std::size_t least_spare = 1 << 14;
    bytes +=
        std::max(memory.capacity > 0 ? bytes / 8 : 0, device.info().works_beside_host() ? least_spare : 0);
    memory = {
        std::make_shared<cl::Buffer>(device.opencl(), CL_MEM_READ_WRITE | flags, bytes + spare_buffer_bytes),
        bytes};
  }

  void unmap(const Memory& memory, void*& bytes) const {
    if (bytes != nullptr) queue.enqueueUnmapMemObject(*memory.buffer, std::exchange(bytes, nullptr));
  }

  void reserve(Pinned& pinned, std::size_t bytes) {
    if (bytes <= pinned.memory.capacity) return;
    unmap(pinned.memory, pinned.bytes);
    reserve(pinned.memory, bytes, CL_MEM_ALLOC_HOST_PTR);
    cl::Event done;
    pinned.bytes = queue.enqueueMapBuffer(*pinned.memory.buffer, CL_FALSE, CL_MAP_READ | CL_MAP_WRITE, 0,
                                          pinned.memory.capacity, nullptr, &done);
    wait_for(done);
  }

  const std::uint8_t* copy_to_host(Pinned& target, const Buffer& buffer, std::size_t start,
                                   std::size_t size) {
    reserve(target, size);
    cl::Event done;
    queue.enqueueReadBuffer(*buffer, CL_FALSE, start, size, target.bytes, nullptr, &done);
    events.time(copies_to_host, done);
    wait_for(done);
    return static_cast<const std::uint8_t*>(target.bytes);
  }

  Kernel& kernel_named(const Program& program, const std::string& name) {
    auto found = kernels.find({program, name});
    if (found == kernels.end()) {
      const cl::Kernel kernel(*program, name.c_str());
      const cl::Device& target = opencl_device(device.info());
      const std::size_t named = kernel.getWorkGroupInfo<CL_KERNEL_COMPILE_WORK_GROUP_SIZE>(target)[0];
      const std::size_t most = kernel.getWorkGroupInfo<CL_KERNEL_WORK_GROUP_SIZE>(target);
      const std::size_t group = named != 0 ? named : std::min<std::size_t>(device.tuning().group, most);
      found = kernels.insert({{program, name}, {kernel, static_cast<std::int64_t>(group)}}).first;
    }
    return found->second;
  }
};

Queue::Queue(const Device& device) : state_(std::make_unique<State>(device)) {
  on_device(device.info(), [&] {
    state_->queue =
        cl::CommandQueue(device.opencl(), opencl_device(device.info()), state_->events.queue_properties());
  });
}

Queue::~Queue() {
  State& state = *state_;
  try {
    state.unmap(state.result, state.mapped);
    for (State::Pinned* copy : {&state.result_copy, &state.other_copy})
      state.unmap(copy->memory, copy->bytes);
    for (State::Upload& upload : state.uploads) state.unmap(upload.source.memory, upload.source.bytes);
    state.queue.finish();
    state.events.add_up_times();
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
      state_->queue.enqueueNDRangeKernel(
          found.kernel, number == 0 ? cl::NullRange : cl::NDRange(items.x, items.y),
          cl::NDRange(items.width, items.height), cl::NDRange(found.group, 1), nullptr, &event);
      state_->events.time(kernel, event);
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
  State::Upload& upload = state.uploads[state.uploads_in_use++];
  on_device(state.device.info(), [&] {
    state.reserve(upload.source, bytes.size());
    state.reserve(upload.target, bytes.size(), 0);
    std::memcpy(upload.source.bytes, bytes.data(), bytes.size());
    cl::Event done;
    state.queue.enqueueWriteBuffer(*upload.target.buffer, CL_FALSE, 0, bytes.size(), upload.source.bytes,
                                   nullptr, &done);
    state.events.time(copies_to_device, done);
  });
  tally(Tally::bytes_to_device, bytes.size());
  return upload.target.buffer;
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
  const std::uint8_t* copy = on_device(
      state_->device.info(), [&] { return state_->copy_to_host(state_->other_copy, buffer, 0, bytes); });
  tally(Tally::bytes_from_device, bytes);
  return {copy, copy + bytes};
}

const Buffer& Queue::result_buffer(std::size_t bytes) {
  State& state = *state_;
  on_device(state.device.info(), [&] {
    const bool in_place = state.device.tuning().reads_in_place;
    state.unmap(state.result, state.mapped);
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
  const std::uint8_t* bytes = on_device(state.device.info(), [&] {
    if (!state.device.tuning().reads_in_place)
      return state.copy_to_host(state.result_copy, state.result.buffer, start, size);
    state.unmap(state.result, state.mapped);
    cl::Event done;
    state.mapped = state.queue.enqueueMapBuffer(*state.result.buffer, CL_FALSE, CL_MAP_READ, start, size,
                                                nullptr, &done);
    state.wait_for(done);
    return static_cast<const std::uint8_t*>(state.mapped);
  });
  state.uploads_in_use = 0;
  tally(Tally::bytes_from_device, size);
  return bytes;
}

const std::uint8_t* Queue::fetch(const Buffer& buffer, std::size_t bytes) {
  const Buffer& target = result_buffer(bytes);
  on_device(state_->device.info(), [&] { state_->queue.enqueueCopyBuffer(*buffer, *target, 0, 0, bytes); });
  return result();
}

void Queue::finish() {
  on_device(state_->device.info(), [&] {
    cl::Event done;
    state_->queue.enqueueMarkerWithWaitList(nullptr, &done);
    state_->wait_for(done);
  });
  state_->uploads_in_use = 0;
}

}  // namespace whorl
