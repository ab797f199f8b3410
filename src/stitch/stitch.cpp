#include "stitch/stitch.hpp"

#include <fmt/core.h>

#include "base/host.hpp"
#include "stitch/deliver.hpp"
#include "store/store_source.hpp"
#include "store/verify.hpp"

namespace whorl {

const Options& stitch_options() {
  static const Options options =
      output_options(fmt::format("a name that ends in {}", format_extensions)) +
      Options{{"dpi", "N", "The store's pixels to an inch of print (default: the job's, or 300)"},
              {"bleed", "LENGTH", "How much of each edge a PDF marks to be trimmed (default: the job's)"},
              {"bits", "8|16", "Bits in a channel (default: the store's, where the format has them)"}} +
      delivery_options();
  return options;
}

void stitch_store(const Path& folder, const Settings& settings) {
  Output output = read_output(settings, "poster.png");
  const Store store = open_store(folder);
  const Manifest& manifest = store.manifest;
  if (format_named_by(output.path) == Format::hdf5 && !settings.contains("compression"))
    output.compression = manifest.compression;
  const Delivery delivery = plan_delivery(settings, output, manifest.shape, manifest.job);
  check_targets(delivery);
  deliver_store(store, delivery);
}

void deliver_store(const Store& store, const Delivery& delivery) {
  const StoreSource image(store);
  std::optional<StoreSource> depth;
  if (store.manifest.has_depth && delivery.format == Format::hdf5) depth.emplace(store, Plane::depth);
  announce(image, delivery);
  Progress progress("stitch", static_cast<double>(delivery.crop.area()), "px", delivery.output.quiet);
  deliver({image, depth ? &*depth : nullptr, [&] { return checked_job_files(store); }}, delivery,
          static_cast<int>(allowed_cores().size()), progress);
  progress.finish();
}

}  // namespace whorl
