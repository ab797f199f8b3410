#include "device/queue.hpp"

#include "base/integer.hpp"
#include "device/opencl.hpp"

namespace whorl {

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
  Memory scratch;
  Memory result;
  std::size_t result_size = 0;
  /// Pinned host memory, into which a discrete device copies at full speed.
  Memory staging;
  /// Where the host sees `result` or `staging`.
  void* mapped = nullptr;

  void reserve(Memory& memory, std::size_t bytes, cl_mem_flags flags) const {
    if (bytes <= memory.capacity) return;
    memory = {std::make_shared<cl::Buffer>(device.context(), CL_MEM_READ_WRITE | flags, bytes), bytes};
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
            [&] { state_->queue = cl::CommandQueue(device.context(), opencl_device(device.info())); });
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
    state_->queue.enqueueNDRangeKernel(found.kernel, cl::NullRange,
                                       cl::NDRange(round_up(size.across, found.group), size.down),
                                       cl::NDRange(found.group, 1));
  });
}

const Buffer& Queue::scratch(std::size_t bytes) {
  on_device(state_->device.info(), [&] { state_->reserve(state_->scratch, bytes, 0); });
  return state_->scratch.buffer;
}

const Buffer& Queue::result_buffer(std::size_t bytes) {
  State& state = *state_;
  on_device(state.device.info(), [&] {
    const bool in_place = state.device.tuning().reads_in_place;
    if (in_place || bytes > state.staging.capacity) state.unmap();
    state.reserve(state.result, bytes, in_place ? CL_MEM_ALLOC_HOST_PTR : 0);
    if (!in_place) state.reserve(state.staging, bytes, CL_MEM_ALLOC_HOST_PTR);
  });
  state.result_size = bytes;
  return state.result.buffer;
}

const std::uint8_t* Queue::result() {
  State& state = *state_;
  on_device(state.device.info(), [&] {
    if (state.device.tuning().reads_in_place) {
      state.mapped =
          state.queue.enqueueMapBuffer(*state.result.buffer, CL_TRUE, CL_MAP_READ, 0, state.result_size);
      return;
    }
    if (state.mapped == nullptr) {
      state.mapped = state.queue.enqueueMapBuffer(*state.staging.buffer, CL_TRUE, CL_MAP_READ | CL_MAP_WRITE,
                                                  0, state.staging.capacity);
    }
    state.queue.enqueueReadBuffer(*state.result.buffer, CL_TRUE, 0, state.result_size, state.mapped);
  });
  return static_cast<const std::uint8_t*>(state.mapped);
}

void Queue::finish() {
  on_device(state_->device.info(), [&] { state_->queue.finish(); });
}

}  // namespace whorl
