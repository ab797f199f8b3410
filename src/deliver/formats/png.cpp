#include "deliver/writer.hpp"

#include <unistd.h>

#include "base/error.hpp"
#include "base/host.hpp"

namespace whorl {
namespace {

class PngWriter final : public Writer {
 public:
  explicit PngWriter(const Order& order) : Writer(order, {.has_16_bits = true, .has_alpha = true}) {}

  void check_targets(const std::vector<Path>& inputs) const override {
    if (!delivery.is_piped()) return Writer::check_targets(inputs);
    // Open MPI gives every rank a terminal, wherever the output goes.
    if (::isatty(STDOUT_FILENO) != 0 && environment("OMPI_COMM_WORLD_SIZE").empty())
      fail(Fault::usage, "-o - writes a PNG, and stdout is a terminal; send it to a pipe or a file");
  }

  void write(const PendingImage& pending) const override {
    const auto write_to = [&](const ByteSink& sink) {
      write_png(*pending.converted(), pending.request, sink, pending.progress);
    };
    if (!delivery.is_piped())
      return write_files(pending, [&](const PendingImage& /*all*/, std::size_t /*panel*/, SharedFile& file) {
        write_to([&](const Parcel& parcel) { file.write(parcel); });
      });
    File out(File::StandardOutput{});
    write_to([&](const Parcel& parcel) { out.write(parcel.bytes()); });
    out.close();
  }
};

}  // namespace

FileFormat png_files() {
  return {{".png"}, [](const OptionValues& /*values*/) { return press_options(); }, make_writer<PngWriter>};
}

}  // namespace whorl
