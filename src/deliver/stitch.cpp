#include "deliver/stitch.hpp"

#include <fmt/format.h>

#include "base/bytes.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "deliver/route.hpp"
#include "image/reduced_panes.hpp"
#include "job/canvas.hpp"
#include "store/store_source.hpp"
#include "store/verify.hpp"

namespace whorl {

namespace {

/// The kinds of so many panes take a few hundred megabytes to sort.
constexpr std::int64_t most_reduced_panes = 40'000'000;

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

class StoredOriginal final : public Original {
 public:
  /// `marks` are those of `gaps_in`.
  StoredOriginal(const Context& context, const Store& store, const Route& route, const std::string& marks)
      : context_(context),
        store_(store),
        route_(route),
        image_(store, Content::image, gaps_of(marks)),
        depths_(store, Content::depth) {
    shape = store.manifest.shape;
    has_depths = store.manifest.has_depth;
    identity = marks;
  }

  const PixelSource* image() override { return &image_; }
  const PixelSource* depths() override { return &depths_; }
  std::map<std::string, Bytes> job_files() override {
    return with_public_pictures(checked_job_files(store_), store_.manifest.job);
  }

  std::shared_ptr<const PixelSource> level(int number) override {
    const Delivery& first = route_.first();
    if (panes->panes_in(0).area() > most_reduced_panes || (first.is_linear && number > 0))
      fail(Fault::usage, "the smaller levels of this store must be drawn; run: whorl render {} -o {}",
           shell_quoted((store_.folder / "job.toml").string()), shell_quoted(first.output.path.string()));
    if (!levels_) {
      stored_panes_ = panes;
      levels_ = std::make_shared<ReducedPanes>(context_, *stored_panes_, StoreSource::atlas_of(store_));
      panes = {levels_, &levels_->panes()};
    }
    return levels_->atlas_of(number);
  }

 private:
  static std::vector<bool> gaps_of(const std::string& marks) {
    std::vector<bool> gaps;
    for (const char mark : marks) gaps.push_back(mark == 'x');
    return gaps;
  }

  const Context& context_;
  const Store& store_;
  const Route& route_;
  StoreSource image_;
  StoreSource depths_;
  std::shared_ptr<const SharedPanes> stored_panes_;
  std::shared_ptr<ReducedPanes> levels_;
};

}  // namespace

Options stitch_options() {
  return repeatable_output_options(
             fmt::format("a name that ends in {}; - is PNG on stdout", format_extensions)) +
         plan_options() +
         in_group("The canvas",
                  {dpi_option.described("The store's pixels to an inch of print", "the job's, or 300"),
                   bleed_option.described("How much of each edge a PDF marks to be trimmed", "the job's"),
                   bits_option.described("Bits in a channel", "the store's, where the format has them")}) +
         delivery_options();
}

void stitch_store(const Context& context, Ranks& ranks, const Path& folder, const OptionValues& values) {
  Store store;
  Route route;
  std::optional<DryRun> dry_run;
  agree(ranks, [&] {
    std::vector outputs = read_outputs(values, "poster.png");
    dry_run = read_dry_run(values);
    store = open_store(folder);
    const Manifest& manifest = store.manifest;
    for (Output& output : outputs) {
      const std::string extension = extension_of(output.path);
      if ((extension == ".h5" || extension == ".hdf5") && !values.has(compression_option))
        output.compression = manifest.compression;
      if (extension == ".svg")
        fail(Fault::usage, "a store holds pixels; for an SVG, run: whorl render {} -o {}",
             shell_quoted((folder / "job.toml").string()), shell_quoted(output.path.string()));
    }
    route = read_route(outputs, {values, {}, manifest.shape, manifest.job, checked_profile(store)});
    std::vector inputs = {store.index_path()};
    for (const auto& file : manifest.files) inputs.push_back(folder / file.first);
    if (ranks.leads() && !dry_run) check_targets(route, inputs);
  });
  const std::string own = digest_of(bytes_of(store.manifest.fingerprint() + route.identity()));
  if (std::ranges::count(ranks.all_gather(own), own) != ranks.size())
    throw SharedError(Fault::usage,
                      "the ranks differ in their store or their options; give all the same command");
  work_together(ranks, [&](Ranks& all) {
    auto panes =
        store.manifest.pane_kinds > 0 ? std::make_shared<SharedPanes>(checked_panes(store)) : nullptr;
    StoredOriginal original(
        context, store, route,
        all.all_gather(all.leads() ? gaps_in(context, store, route.first()) : "").front());
    original.panes = std::move(panes);
    if (!dry_run) return deliver(context, all, original, route, "stitch");
    if (!all.leads()) return;
    const std::vector forecasts = forecast_of(context, original, route, Care::thorough);
    report_plan(context, forecasts, *dry_run);
    require_room(forecasts);
  });
}

}  // namespace whorl
