#include "device/device.hpp"

#include <unistd.h>

#include <algorithm>
#include <bit>
#include <mutex>

#include <sys/mman.h>
#include <cstdlib>
#include <cstring>

#include "base/integer.hpp"
#include "base/profile.hpp"
#include "base/text.hpp"
#include "device/driver_search.hpp"
#include "device/kernel_cache.hpp"
#include "device/opencl.hpp"

namespace whorl {

namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

/// A CPU walks large tables much faster in huge pages, which Linux often gives only on request.
Buffer in_huge_pages(const cl::Context& context, std::size_t bytes, ByteView contents) {
  const auto size = static_cast<std::size_t>(round_up(static_cast<std::int64_t>(bytes), huge_page));
  std::unique_ptr<void, decltype(&std::free)> memory(std::aligned_alloc(huge_page, size), std::free);
  if (!memory) throw std::bad_alloc();
  ::madvise(memory.get(), size, MADV_HUGEPAGE);
  if (!contents.empty()) std::memcpy(memory.get(), contents.data(), contents.size());
  auto buffer =
      std::make_shared<cl::Buffer>(context, CL_MEM_READ_WRITE | CL_MEM_USE_HOST_PTR, bytes, memory.get());
  buffer->setDestructorCallback([](cl_mem /*buffer*/, void* pages) { std::free(pages); }, memory.get());
  static_cast<void>(memory.release());
  return buffer;
}

bool wants_huge_pages(const Tuning& tuning, std::size_t bytes) {
  return tuning.takes_items_in_turn() && tuning.reads_in_place && bytes >= 2 * huge_page;
}

/// Null if there is none, or if the driver declines it.
Program from_binary(const Device& device, const Bytes& binary, const std::string& options) {
  if (binary.empty()) return nullptr;
  try {
    auto program = std::make_shared<cl::Program>(device.opencl(), std::vector{opencl_device(device.info())},
                                                 cl::Program::Binaries{binary});
    program->build(options.c_str());
    return program;
  } catch (const cl::Error&) {
    return nullptr;
  }
}

}  // namespace

Tuning tuning_for(const DeviceInfo& info) {
  // A CPU driver that claims no vectors runs work-items in lockstep, as a GPU does.
  if (!info.is_cpu() || info.vector_width < 4) return {4, 1, 64, info.shares_host_memory};
  // A core wants long runs of its widest vectors, and gains nothing from groups.
  const int width =
      std::clamp(static_cast<int>(std::bit_floor(static_cast<unsigned>(info.vector_width))), 4, 16);
  return {width, 1024 / width, 1, info.shares_host_memory};
}

struct Device::Programs {
  std::mutex mutex;
  /// By files, options and generated text.
  std::map<std::tuple<std::vector<std::string>, std::string, std::string>, Program> built;
};

Device::Device(DeviceInfo info, Tuning tuning)
    : info_(std::move(info)), tuning_(tuning), programs_(std::make_shared<Programs>()) {
  const StageTimer timer(Stage::device);
  // PoCL takes half a second to read its library for each context that builds, and a tenth to free it. So a
  // CPU's lasts as long as the process. A GPU's holds scarce memory, and may have to be made anew after a
  // fault.
  static std::mutex mutex;
  static auto* const lasting = new std::map<int, std::shared_ptr<const cl::Context>>;
  const std::lock_guard lock(mutex);
  std::shared_ptr<const cl::Context>& opened = info_.is_cpu() ? (*lasting)[info_.index] : opencl_;
  if (!opened) opened = on_device(info_, [&] { return std::make_shared<cl::Context>(opencl_device(info_)); });
  opencl_ = opened;
}

Device Device::in(Context context) const {
  Device copy = *this;
  copy.context_ = std::move(context);
  return copy;
}

bool Device::limits_loops() const {
  return info_.name.starts_with("llvmpipe");
}

void Device::require_loop_turns(std::int64_t turns, std::string_view remedy) const {
  // The rest is left for the short loops that no caller counts.
  if (limits_loops() && turns > 64'000)
    fail(Fault::device,
         "{} ends long loops early, and would draw this wrongly; {}, or choose another --device", info_.name,
         remedy);
}

Program Device::build(const std::vector<std::string>& files, std::map<std::string, int> macros,
                      const std::string& generated) const {
  std::string source;
  for (const std::string& file : files) {
    source += fmt::format("#line 1 \"{}\"\n{}\n", file,
                          file == generated_file ? generated : text_of(embedded_file("kernels/" + file)));
  }
  macros.insert({{"WIDTH", tuning_.width}, {"RUN", tuning_.run}, {"BITS", 8}});
  // PoCL would count warnings on the user's terminal.
  std::string options = "-cl-std=CL1.2 -w";
  if (info_.divides_exactly) options += " -cl-fp32-correctly-rounded-divide-sqrt";
  if (info_.limits_registers && macros.contains("MOST_REGISTERS") && macros.at("MOST_REGISTERS") > 0)
    options += fmt::format(" -cl-nv-maxrregcount={}", macros.at("MOST_REGISTERS"));
  for (const auto& [name, value] : macros) options += fmt::format(" -D{}={}", name, value);
  const std::lock_guard lock(programs_->mutex);
  Program& program = programs_->built[{files, options, generated}];
  if (!program) program = build_source(source, options);
  return program;
}

Program Device::build_source(const std::string& source, const std::string& options) const {
  const StageTimer timer(Stage::device);
  // PoCL aborts if its linker runs out of descriptors.
  if (info_.is_cpu() && ::sysconf(_SC_OPEN_MAX) < 16) require_room_for_drivers();
  const bool is_kept = info_.platform == "Portable Computing Language";
  const std::string identity = info_.name + info_.driver + options + source;
  if (Program kept = is_kept ? from_binary(*this, kept_program(identity), options) : nullptr) return kept;
  return on_device(info_, [&] {
    auto program = std::make_shared<cl::Program>(*opencl_, source);
    try {
      program->build(options.c_str());
      if (is_kept) keep_program(identity, program->getInfo<CL_PROGRAM_BINARIES>().front());
    } catch (const cl::BuildError& error) {
      if (info_.is_cpu()) require_room_for_drivers();
      std::string log;
      for (const auto& entry : error.getBuildLog()) log += entry.second;
      // Without its compiler, NVIDIA's driver fails with an empty log.
      if (const std::string cause = trimmed(log).empty() ? missing_nvidia_compiler() : ""; !cause.empty())
        fail(Fault::device, "device {} ({}) cannot build the kernels, as {}", info_.index, info_.name, cause);
      fail(Fault::device,
           "device {} ({}) cannot build the kernels; choose another with --device. Its log:\n{}", info_.index,
           info_.name, trimmed(log));
    }
    return program;
  });
}

Buffer Device::allocate(std::size_t bytes) const {
  if (wants_huge_pages(tuning_, bytes))
    return on_device(info_, [&] { return in_huge_pages(*opencl_, bytes, {}); });
  return on_device(info_, [&] { return std::make_shared<cl::Buffer>(*opencl_, CL_MEM_READ_WRITE, bytes); });
}

Buffer Device::upload(ByteView bytes) const {
  tally(Tally::bytes_to_device, bytes.size());
  if (wants_huge_pages(tuning_, bytes.size()))
    return on_device(info_, [&] { return in_huge_pages(*opencl_, bytes.size(), bytes); });
  return on_device(info_, [&] {
    return std::make_shared<cl::Buffer>(*opencl_, CL_MEM_READ_ONLY | CL_MEM_COPY_HOST_PTR, bytes.size(),
                                        const_cast<std::uint8_t*>(bytes.data()));
  });
}

}  // namespace whorl
