#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "base/context.hpp"
#include "device/device_list.hpp"

namespace cl {
class Buffer;
class Context;
class Program;
}  // namespace cl

namespace whorl {

using Buffer = std::shared_ptr<const cl::Buffer>;
using Program = std::shared_ptr<const cl::Program>;

/// Who compresses.
enum class Encoder { automatic, host, device };

/// How work is shaped for a device. No choice changes a pixel.
struct Tuning {
  /// Pixels in a vector: 4, 8 or 16.
  int width = 4;
  /// Vectors that a work-item paints along a row.
  int run = 1;
  /// Work-items in a group, if the kernel allows as many.
  int group = 64;
  /// Whether the host reads results where the kernel left them, or from a copy.
  bool reads_in_place = false;
  Encoder encoder = Encoder::automatic;

  /// Whether a core takes its work-items one after another, where others run them in lockstep.
  [[nodiscard]] bool takes_items_in_turn() const { return run > 1; }
  [[nodiscard]] int segment() const { return width * run; }
};

Tuning tuning_for(const DeviceInfo& info);

/// Among a program's files, this stands for text that the host made.
constexpr const char* generated_file = "generated";

/// An open OpenCL device. Copies share it, and any thread may use it.
class Device {
 public:
  Device(DeviceInfo info, Tuning tuning);
  explicit Device(const DeviceInfo& info) : Device(info, tuning_for(info)) {}

  [[nodiscard]] const DeviceInfo& info() const { return info_; }
  [[nodiscard]] const Tuning& tuning() const { return tuning_; }
  [[nodiscard]] const cl::Context& opencl() const { return *opencl_; }

  /// Whether it should compress what it paints.
  [[nodiscard]] bool encodes() const {
    return tuning_.encoder == Encoder::device ||
           (tuning_.encoder == Encoder::automatic && info_.works_beside_host());
  }

  /// A copy that works for a run: its painters take that run's threads, and stop with it.
  [[nodiscard]] Device in(Context context) const;
  [[nodiscard]] const Context& context() const { return context_; }

  /// Compiles files of kernels/ as one text, with WIDTH, RUN and BITS among the macros. The same
  /// program is built only once.
  /// The macro MOST_REGISTERS, unless it is 0, is also a limit for the compilers that take one.
  [[nodiscard]] Program build(const std::vector<std::string>& files, std::map<std::string, int> macros,
                              const std::string& generated = "") const;
  /// A failure shows the compiler's log.
  [[nodiscard]] Program build_source(const std::string& source, const std::string& options) const;

  /// Mesa's llvmpipe silently ends all loops once a work-item has made 65,535 turns.
  [[nodiscard]] bool limits_loops() const;
  /// Refuses a kernel whose loops it might end.
  void require_loop_turns(std::int64_t turns, std::string_view remedy) const;

  [[nodiscard]] Buffer allocate(std::size_t bytes) const;
  [[nodiscard]] Buffer upload(ByteView bytes) const;
  template <typename T>
  [[nodiscard]] Buffer upload(const std::vector<T>& values) const {
    return upload(bytes_of(values));
  }

 private:
  struct Programs;

  DeviceInfo info_;
  Tuning tuning_;
  Context context_;
  std::shared_ptr<const cl::Context> opencl_;
  std::shared_ptr<Programs> programs_;
};

}  // namespace whorl
