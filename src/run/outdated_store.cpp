#include "base/version.hpp"
#include "run/draw.hpp"
#include "store/store_source.hpp"
#include "store/verify.hpp"

namespace whorl {
namespace {

constexpr std::int64_t compared_chunks = 32;

/// Draws some of the store's sound chunks again. That finds what no renderer's number tells, such as a
/// picture that an earlier release misread.
bool has_other_pixels(const Store& store, const PixelSource& painter, const Context& context) {
  const ImageShape& shape = store.manifest.shape;
  if (shape.size != painter.shape().size || shape.pixel_bytes() != painter.shape().pixel_bytes()) return true;
  const std::vector<bool> presence = store.presence_of_shards();
  std::vector<std::int64_t> present;
  for (std::int64_t shard = 0; shard < std::ssize(presence); ++shard) {
    if (presence[shard]) present.push_back(shard);
  }
  const StoreSource source(store);
  const auto reader = painter.open_reader();
  for (std::int64_t sample = 0; sample < compared_chunks && !present.empty(); ++sample) {
    context.throw_if_stopped();
    const Pieces chunks(store.manifest.shards()[present[sample * std::ssize(present) / compared_chunks]],
                        shape.chunk);
    const Region chunk = chunks[sample * 7919 % chunks.count()];
    Bytes stored;
    Bytes drawn;
    if (problem_in([&] { copy_region(*source.open_reader(), shape, chunk, stored); })) continue;
    copy_region(*reader, painter.shape(), chunk, drawn);
    if (stored != drawn) return true;
  }
  return false;
}

}  // namespace

std::string why_outdated(const Context& context, const Path& folder, const Plan& plan,
                         const RankDevices& devices) {
  if (!holds_job(folder, plan.job)) return "";
  const Store store = open_store(folder);
  if (has_earlier_renderer(store, plan.job)) return "such a job is now drawn differently (see CHANGELOG.md)";
  if (is_earlier_release(store.manifest.version, program_version()) && !plan.job.panes &&
      has_other_pixels(store, *plan.pattern->painter(devices.open_first(context)), context))
    return "its pixels are not today's, most likely because Whorl then misread one of its pictures";
  return "";
}

}  // namespace whorl
