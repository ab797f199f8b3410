#include "deliver/writer.hpp"

#include "base/error.hpp"

namespace whorl {
namespace {

class JpegWriter final : public Writer {
 public:
  explicit JpegWriter(const Order& order) : Writer(order, {.has_inks = true}) {
    const auto [width, height] = delivery.shape.size;
    if (std::max(width, height) > max_jpeg_side)
      fail(Fault::usage,
           "a JPEG's side may be at most {} pixels, and this image is {}x{}; write a TIFF or PNG, or add "
           "--scale",
           max_jpeg_side, width, height);
    if (delivery.record.size() > max_jpeg_record)
      fail(Fault::usage, "this job is too long for a JPEG to record; write a TIFF or PNG");
  }

  [[nodiscard]] Costs costs(bool has_depths) const override {
    const Costs rows = Writer::costs(has_depths);
    return {rows.name, rows.piece, size_under(write_jpeg, request()), true};
  }

  void write(const PendingImage& pending) const override {
    write_files(pending, [](const PendingImage& all, std::size_t /*panel*/, SharedFile& file) {
      write_jpeg(
          *all.converted(), all.request, [&](const Parcel& parcel) { file.write(parcel); }, all.progress);
    });
  }
};

}  // namespace

FileFormat jpeg_files() {
  return {{".jpg", ".jpeg"},
          [](const OptionValues& /*values*/) { return press_options() + Options{quality_option}; },
          make_writer<JpegWriter>};
}

}  // namespace whorl
