#include "deliver/pyramid.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <deque>

#include "base/bytes.hpp"
#include "base/profile.hpp"
#include "image/half_copy.hpp"

namespace whorl {
namespace {

/// One thread's way from a level to its panes.
class BlockEncoder {
 public:
  BlockEncoder(const PixelSource& level, const Region& crop, const PendingImage& pending,
               const PyramidFormat& format)
      : shape_(level.shape()),
        crop_(crop),
        converter_(pending.converter),
        format_(format),
        grid_(format.grid),
        reader_(level.open_reader()),
        encode_(format.make_encoder()) {}

  /// Whether an earlier run has made all of it.
  [[nodiscard]] bool is_kept(const Region& block, const HalfCopy* next_level) const {
    const Pieces panes(block, {grid_.side, grid_.side});
    std::uint32_t mark = 0;
    for (std::int64_t index = 0; index < panes.count(); ++index)
      mark = crc32_of(format_.kept_pane(panes[index].x / grid_.side, block.y / grid_.side), mark);
    return next_level != nullptr && next_level->holds(block, mark);
  }

  void encode(const Region& block, const HalfCopy* next_level, Packet& packet) {
    const Region read = with_overlap(block);
    const PixelView view = copy_region(*reader_, shape_, read.inside(crop_), pixels_);
    const auto view_of = [&](const Region& part) {
      return view.from(part.x - read.x, part.y - read.y, shape_.pixel_bytes());
    };

    const Pieces panes(block, {grid_.side, grid_.side});
    packet.resize(format_.keep_pane ? 0 : panes.count());
    std::uint32_t mark = 0;
    for (std::int64_t index = 0; index < panes.count(); ++index) {
      const Region pane = with_overlap(panes[index]);
      Bytes& encoded = format_.keep_pane ? encoded_ : packet.blocks[index];
      encode_(converter_.converted(view_of(pane), pane.size(), converted_), pane.size(), encoded);
      if (!format_.keep_pane) continue;
      const StageTimer timer(Stage::write);
      format_.keep_pane(panes[index].x / grid_.side, block.y / grid_.side, encoded);
      mark = crc32_of(encoded, mark);
    }
    if (next_level != nullptr) next_level->add(block, view_of(block), mark);
  }

 private:
  [[nodiscard]] Region with_overlap(const Region& part) const {
    return intersection(whole(crop_.size()),
                        {part.x - grid_.overlap, part.y - grid_.overlap, part.width + 2 * grid_.overlap,
                         part.height + 2 * grid_.overlap});
  }

  ImageShape shape_;
  Region crop_;
  const ColourConverter& converter_;
  const PyramidFormat& format_;
  PaneGrid grid_;
  std::unique_ptr<PixelReader> reader_;
  PaneEncoder encode_;
  Bytes pixels_;
  Bytes converted_;
  Bytes encoded_;
};

/// A block lives plain, and may wait encoded.
std::int64_t pane_memory(const PendingImage& pending, const PyramidFormat& format) {
  return format.grid.side * format.grid.side * pending.source.shape().pixel_bytes() *
         (format.keep_pane ? 2 : 4);
}

struct Level {
  const PixelSource& source;
  Region crop;
  PixelSize block;
  const HalfCopy* next = nullptr;
  bool may_be_kept = false;
};

void write_level(const Level& level, const PendingImage& pending, const PyramidFormat& format,
                 Progress& progress) {
  const std::int64_t side = format.grid.side;
  const Pieces blocks(whole(level.crop.size()), level.block);
  const Context context =
      affordable(progress.context(), blocks.count(), level.block.width / side * pane_memory(pending, format));
  std::deque<BlockEncoder> encoders;
  for (int thread = 0; thread < context.threads; ++thread)
    encoders.emplace_back(level.source, level.crop, pending, format);

  run_pipeline(
      context, *pending.request.ranks, blocks.count(),
      [&](int thread, std::int64_t step, Packet& packet) {
        if (level.may_be_kept && encoders[thread].is_kept(blocks[step], level.next)) return;
        encoders[thread].encode(blocks[step], level.next, packet);
      },
      [&](std::int64_t step, const Packet& packet) {
        const StageTimer timer(Stage::write);
        std::int64_t column = blocks[step].x / side;
        for (std::size_t pane = 0; pane < packet.blocks.size(); ++pane)
          format.take_pane(column++, blocks[step].y / side, packet.parcel(pane));
        progress.advance(static_cast<double>(blocks[step].area()));
      });
}

}  // namespace

void write_pyramid(const PendingImage& pending, const PyramidFormat& format, WorkFolder& work,
                   const Path& output, Progress& progress) {
  ImageRequest request = pending.request;
  Ranks& ranks = *request.ranks;
  const std::int64_t side = format.grid.side;
  // Chunks are wide and flat, so many panes are read at once.
  const std::int64_t across = work.remembered(
      "panes-in-a-block",
      std::clamp(pipeline_memory / (progress.context().threads * pane_memory(pending, format)), 4096 / side,
                 32768 / side));
  const PixelSize block{across * side, side};
  // All smaller levels together have a third of the pixels.
  if (ranks.leads() && !work.is_continued())
    require_free_space(work.path(), request.crop.area() / 3 * pending.source.shape().pixel_bytes());
  for (std::unique_ptr<HalfCopy> copy;;) {
    const PixelSource& level = copy ? *copy : pending.source;
    const Path folder = work.path() / fmt::format("half-of-{}x{}", request.crop.width, request.crop.height);
    std::unique_ptr<HalfCopy> next;
    if (std::max(request.crop.width, request.crop.height) > format.smallest) {
      if (ranks.leads()) make_folder(folder, output);
      next = std::make_unique<HalfCopy>(level.shape(), request.crop.size(), block, folder, output);
    }
    format.begin_level(request);
    // The others wait for the folders.
    ranks.all_gather("");
    write_level({level, request.crop, block, next.get(), work.is_continued()}, pending, format, progress);
    if (!next) return;
    copy = std::move(next);
    request.crop = whole(copy->shape().size);
    request.dpi /= 2;
    request.record = {};
  }
}

}  // namespace whorl
