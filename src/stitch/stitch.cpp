#include "stitch/stitch.hpp"

#include "base/error.hpp"
#include "base/host.hpp"
#include "stitch/image_file.hpp"
#include "store/store_source.hpp"

namespace whorl {
namespace {

/// The least that the image is likely to need. PNG's filter can save much, so only a copy is sure.
std::uint64_t likely_bytes(const Store& store, const Region& crop, Compression compression) {
  const ImageShape& shape = store.manifest.shape;
  if (compression == Compression::none) return crop.area() * shape.channels;
  const bool like_store = compression == store.manifest.compression && crop == whole(shape.size);
  return like_store ? folder_bytes(store.folder) / 2 : 0;
}

}  // namespace

const Options& stitch_options() {
  static const Options options = output_options("NAME.png or NAME.tif") +
                                 Options{{"crop", "X,Y,W,H", "Write only this rectangle of pixels"}};
  return options;
}

void stitch_store(const Path& folder, const Settings& settings) {
  const Output output = read_output(settings, "poster.png");
  if (!is_image_name(output.path)) {
    fail(Fault::usage, "cannot tell the format of '{}'; end the name in .png or .tif", output.path.string());
  }
  require_writable_target(output.path, output.if_exists);
  const Store store = open_store(folder);
  const PixelSize size = store.manifest.shape.size;
  const auto crop = setting(settings, "crop");
  stitch_crop(store, crop ? parse_crop(*crop, size) : whole(size), output);
}

void stitch_crop(const Store& store, const Region& crop, const Output& output) {
  const StoreSource source(store);
  require_free_space(folder_of(output.path), likely_bytes(store, crop, output.compression));
  Progress progress("stitch", static_cast<double>(crop.area()), "px", output.quiet);
  write_image(source, {crop, output.compression, static_cast<int>(allowed_cores().size())}, output.path,
              output.if_exists, progress);
  progress.finish();
}

}  // namespace whorl
