#include "deliver/writer.hpp"

#include <fcntl.h>

#include "store/dataset_writer.hpp"

namespace whorl {
namespace {

/// One file with all that a store has. Chunks are copied as they are where they fit.
class Hdf5Writer final : public Writer {
 public:
  explicit Hdf5Writer(const Order& order)
      : Writer(order, {.has_16_bits = true,
                       .has_alpha = true,
                       .has_inks = true,
                       .has_depths = true,
                       .has_one_writer = true}) {}

  [[nodiscard]] Costs costs(bool has_depths) const override {
    const Costs rows = Writer::costs(has_depths);
    return {rows.name, rows.piece, size_as_chunk(rows.piece, delivery.output.compression)};
  }

  void write(const PendingImage& pending) const override {
    const Path path = pending.work.stand_in_for(delivery.output.path);
    const Region& crop = pending.request.crop;
    Hdf5File file(path, Hdf5File::Mode::create, delivery.output.path);
    file.set_text("record", delivery.record);
    const auto add = [&](const PixelSource& source, Content content) {
      DatasetWriter(source, crop, Dataset(source.shape().with_size(crop.size()), content),
                    delivery.output.compression, pending.progress.context())
          .write({{file, crop}}, pending.progress);
    };
    add(*pending.converted(), Content::image);
    if (delivery.keeps(pending.original.has_depths)) add(*pending.original.depths(), Content::depth);
    const std::map files = pending.original.job_files();
    const Hdf5Lock lock;
    for (const auto& [name, contents] : files)
      file.add_list(name, H5T_STD_U8LE, contents.size(), contents.data());
    file.close();
    if (pending.is_durable) File(path, O_RDONLY, delivery.output.path).sync();
  }
};

}  // namespace

FileFormat hdf5_files() {
  return {{".h5", ".hdf5"},
          [](const OptionValues& /*values*/) { return pixel_options(); },
          make_writer<Hdf5Writer>};
}

}  // namespace whorl
