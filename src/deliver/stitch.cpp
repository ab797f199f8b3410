#include "deliver/stitch.hpp"

#include <fmt/format.h>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "deliver/deliver.hpp"
#include "image/reduced_panes.hpp"
#include "job/canvas.hpp"
#include "store/store_source.hpp"
#include "store/verify.hpp"

namespace whorl {

namespace {

/// The kinds of so many panes take a few hundred megabytes to sort.
constexpr std::int64_t most_reduced_panes = 40'000'000;

/// Tells whether the files can share the store's equal panes, and if so writes them.
bool deliver_shared_panes(const Context& context, Ranks& ranks, const Store& store,
                          const Delivery& delivery) {
  if (store.manifest.pane_kinds == 0) return false;
  const SharedPanes panes = checked_panes(store);
  if (!can_share_panes(delivery, panes)) return false;
  if (panes.panes_in(0).area() > most_reduced_panes || (delivery.is_linear && delivery.has_levels()))
    fail(Fault::usage, "the smaller levels of this store must be drawn; run: whorl render {} -o {}",
         shell_quoted((store.folder / "job.toml").string()), shell_quoted(delivery.output.path.string()));
  if (!ranks.leads()) return true;
  require_finished(store);
  ReducedPanes levels(context, panes, StoreSource::atlas_of(store));
  deliver_shared(context, {levels.panes(), [&](int level) { return levels.atlas_of(level); }}, delivery,
                 false);
  return true;
}

}  // namespace

Options stitch_options() {
  return output_options(fmt::format("a name that ends in {}; - is PNG on stdout", format_extensions)) +
         in_group("The canvas",
                  {dpi_option.described("The store's pixels to an inch of print", "the job's, or 300"),
                   bleed_option.described("How much of each edge a PDF marks to be trimmed", "the job's"),
                   bits_option.described("Bits in a channel", "the store's, where the format has them")}) +
         delivery_options();
}

void stitch_store(const Context& context, Ranks& ranks, const Path& folder, const OptionValues& values) {
  Store store;
  Delivery delivery;
  agree(ranks, [&] {
    Output output = read_output(values, "poster.png");
    store = open_store(folder);
    const Manifest& manifest = store.manifest;
    if (format_named_by(output.path) == Format::hdf5 && !values.has(compression_option))
      output.compression = manifest.compression;
    if (format_named_by(output.path) == Format::svg)
      fail(Fault::usage, "a store holds pixels; for an SVG, run: whorl render {} -o {}",
           shell_quoted((folder / "job.toml").string()), shell_quoted(output.path.string()));
    delivery = read_delivery(values, output, manifest.shape, manifest.job, checked_profile(store));
    if (ranks.leads()) check_targets(delivery);
  });
  const std::string own = digest_of(bytes_of(store.manifest.fingerprint() + identity_of(delivery)));
  if (std::ranges::count(ranks.all_gather(own), own) != ranks.size())
    throw SharedError(Fault::usage,
                      "the ranks differ in their store or their options; give all the same command");
  if (deliver_shared_panes(context, ranks, store, delivery)) return;
  if (!delivery.is_piped()) return deliver_store(context, ranks, store, delivery);
  // Only rank 0 has stdout to itself.
  if (ranks.leads()) deliver_store(context, one_rank(), store, delivery);
}

void deliver_store(const Context& context, Ranks& all, const Store& store, const Delivery& delivery) {
  work_together(all, [&](Ranks& ranks) {
    const StoreSource image(store);
    const StoreSource depth(store, Content::depth);
    if (ranks.leads()) {
      require_finished(store);
      announce(context, image, delivery);
    }
    int threads = context.threads;
    // Ranks cut the work alike only if they have as many threads.
    for (const std::string& count : ranks.all_gather(std::to_string(threads)))
      threads = std::min(threads, std::stoi(count));
    Progress progress(context.with_threads(threads), "stitch", static_cast<double>(delivery.crop.area()),
                      "px");
    deliver({image, store.manifest.has_depth ? &depth : nullptr, [&] { return checked_job_files(store); },
             store.manifest.fingerprint()},
            delivery, progress, ranks);
    progress.finish();
  });
}

}  // namespace whorl
