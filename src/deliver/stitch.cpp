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
bool deliver_shared_panes(const Context& context, Ranks& ranks, const Store& store, const Delivery& delivery,
                          const std::optional<DryRun>& dry_run) {
  if (store.manifest.pane_kinds == 0) return false;
  const SharedPanes panes = checked_panes(store);
  if (!can_share_panes(delivery, panes)) return false;
  if (panes.panes_in(0).area() > most_reduced_panes || (delivery.is_linear && delivery.has_levels()))
    fail(Fault::usage, "the smaller levels of this store must be drawn; run: whorl render {} -o {}",
         shell_quoted((store.folder / "job.toml").string()), shell_quoted(delivery.output.path.string()));
  if (!ranks.leads()) return true;
  require_finished(store);
  ReducedPanes levels(context, panes, StoreSource::atlas_of(store));
  const SharedLevels source{levels.panes(), [&](int level) { return levels.atlas_of(level); }};
  dry_run ? report_plan(context, forecast_shared(context, source, delivery), dry_run->as_json)
          : deliver_shared(context, source, delivery);
  return true;
}

/// Refuses a store that lacks what the files need. A smaller copy does without, and gets a mark for each
/// shard that is missing.
std::string gaps_in(const Context& context, const Store& store, const Delivery& delivery) {
  const std::vector<bool> present = store.presence_of_shards();
  const auto missing = std::ranges::count(present, false);
  if (store.manifest.pane_kinds > 0 ||
      (delivery.crop == whole(store.manifest.shape.size) && (!delivery.is_scaled() || missing == 0))) {
    require_finished(store);
  } else if (!delivery.is_scaled()) {
    require_shards_in(store, delivery.crop);
  } else if (problem_in([&] { require_shards_in(store, delivery.crop); })) {
    context.warn(fmt::format("'{}' lacks {} of its {} shards, which are grey in this copy",
                             store.folder.string(), missing, present.size()));
    std::string marks;
    for (const bool is_there : present) marks += is_there ? '.' : 'x';
    return marks;
  }
  return "";
}

/// Collective.
void deliver_or_plan(const Context& context, Ranks& all, const Store& store, const Delivery& delivery,
                     const std::optional<DryRun>& dry_run) {
  work_together(all, [&](Ranks& ranks) {
    const std::string marks =
        ranks.all_gather(ranks.leads() ? gaps_in(context, store, delivery) : "").front();
    std::vector<bool> gaps;
    for (const char mark : marks) gaps.push_back(mark == 'x');
    const StoreSource image(store, Content::image, gaps);
    const StoreSource depth(store, Content::depth);
    const Original original{
        image, store.manifest.has_depth ? &depth : nullptr,
        [&] { return with_public_pictures(checked_job_files(store), store.manifest.job); },
        store.manifest.fingerprint() + marks};
    if (ranks.leads()) {
      const Forecast forecast =
          forecast_of(context, original, delivery, dry_run ? Care::thorough : Care::quick);
      dry_run ? report_plan(context, forecast, dry_run->as_json) : announce(context, forecast);
      require_free_space(forecast.folder, forecast.room_needed());
    }
    if (dry_run) return;
    Progress progress(with_fewest_threads(context, ranks), "stitch",
                      static_cast<double>(delivery.crop.area()), "px");
    deliver(original, delivery, progress, ranks);
    progress.finish();
  });
}

}  // namespace

Options stitch_options() {
  return output_options(fmt::format("a name that ends in {}; - is PNG on stdout", format_extensions)) +
         plan_options() +
         in_group("The canvas",
                  {dpi_option.described("The store's pixels to an inch of print", "the job's, or 300"),
                   bleed_option.described("How much of each edge a PDF marks to be trimmed", "the job's"),
                   bits_option.described("Bits in a channel", "the store's, where the format has them")}) +
         delivery_options();
}

void stitch_store(const Context& context, Ranks& ranks, const Path& folder, const OptionValues& values) {
  Store store;
  Delivery delivery;
  std::optional<DryRun> dry_run;
  agree(ranks, [&] {
    Output output = read_output(values, "poster.png");
    dry_run = read_dry_run(values);
    store = open_store(folder);
    const Manifest& manifest = store.manifest;
    if (format_named_by(output.path) == Format::hdf5 && !values.has(compression_option))
      output.compression = manifest.compression;
    if (format_named_by(output.path) == Format::svg)
      fail(Fault::usage, "a store holds pixels; for an SVG, run: whorl render {} -o {}",
           shell_quoted((folder / "job.toml").string()), shell_quoted(output.path.string()));
    delivery = read_delivery(values, output, manifest.shape, manifest.job, checked_profile(store));
    std::vector inputs = {store.index_path()};
    for (const auto& file : manifest.files) inputs.push_back(folder / file.first);
    if (ranks.leads() && !dry_run) check_targets(delivery, inputs);
  });
  const std::string own = digest_of(bytes_of(store.manifest.fingerprint() + identity_of(delivery)));
  if (std::ranges::count(ranks.all_gather(own), own) != ranks.size())
    throw SharedError(Fault::usage,
                      "the ranks differ in their store or their options; give all the same command");
  if (deliver_shared_panes(context, ranks, store, delivery, dry_run)) return;
  if (!delivery.is_piped()) return deliver_or_plan(context, ranks, store, delivery, dry_run);
  // Only rank 0 has stdout to itself.
  if (ranks.leads()) deliver_or_plan(for_piping(context), one_rank(), store, delivery, dry_run);
}

void deliver_store(const Context& context, Ranks& all, const Store& store, const Delivery& delivery) {
  deliver_or_plan(context, all, store, delivery, std::nullopt);
}

}  // namespace whorl
