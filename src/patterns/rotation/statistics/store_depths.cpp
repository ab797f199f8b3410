#include "patterns/rotation/statistics/depth_survey.hpp"

#include <cstring>

#include "base/error.hpp"
#include "base/pipeline.hpp"
#include "base/text.hpp"
#include "patterns/rotation/statistics/law/law_shape.hpp"
#include "store/store_source.hpp"
#include "store/verify.hpp"

namespace whorl::rotation {
namespace {

void count_row(const std::uint8_t* row, std::int64_t width, DepthTally& tally) {
  const auto depth_at = [&](std::int64_t x) {
    std::int64_t depth = 0;
    std::memcpy(&depth, row + x * depth_bytes, depth_bytes);
    return depth;
  };
  for (std::int64_t start = 0, end = 0; start < width; start = end) {
    const std::int64_t depth = depth_at(start);
    while (end < width && depth_at(end) == depth) ++end;
    if (depth >= 0) tally.add(depth, end - start);
  }
}

/// Of this rank's run of chunks.
DepthTally tally_share(const Context& context, const Ranks& ranks, const Store& store) {
  if (!store.manifest.has_depth) {
    fail(Fault::usage,
         "'{0}' holds no overlap depths; count its cells with `whorl stats {1}`, or make a store that has "
         "them with: whorl render {1} --depth -o NEW.whorl",
         store.folder.string(), shell_quoted((store.folder / "job.toml").string()));
  }
  if (ranks.leads()) require_finished(store);
  const StoreSource source(store, Content::depth);
  const PixelSize size = source.shape().size;
  const Pieces chunks(whole(size), source.shape().chunk);
  std::vector<std::unique_ptr<PixelReader>> readers(context.threads);
  for (auto& reader : readers) reader = source.open_reader();
  std::vector<DepthTally> tallies(context.threads);
  const auto start_of = [&](int rank) { return chunks.count() * rank / ranks.size(); };
  const std::int64_t first = start_of(ranks.rank());
  Progress progress(context, "stats", static_cast<double>(size.area()), "px");
  run_pipeline(
      context, start_of(ranks.rank() + 1) - first,
      [&](int thread, std::int64_t index, Packet& /*packet*/) {
        const Region chunk = chunks[first + index];
        const PixelView view = readers[thread]->read(chunk);
        for (std::int64_t y = 0; y < chunk.height; ++y) count_row(view.row(y), chunk.width, tallies[thread]);
      },
      [&](std::int64_t index, const Packet& /*packet*/) {
        progress.advance(static_cast<double>(chunks[first + index].area()) * ranks.size());
      });
  return merged(std::move(tallies));
}

}  // namespace

Statistics store_statistics(const Context& context, Team& team, const Path& folder) {
  Store store;
  DepthTally tally;
  agree(team, [&] {
    store = open_store(folder);
    tally = tally_share(context, team, store);
  });
  collect(team, team.leads() ? "" : tally.packed(),
          [&](const std::string& theirs) { tally.add(DepthTally::unpacked(theirs)); });
  const DepthSummary depth = tally.summary();
  Statistics statistics{std::nullopt, store.manifest.shape.size.area() - depth.count, depth,
                        tally.histogram()};
  if (depth.count != 0) describe_law(statistics.histogram, statistics.findings);
  return statistics;
}

}  // namespace whorl::rotation
