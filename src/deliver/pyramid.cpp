#include "deliver/pyramid.hpp"

#include <fmt/format.h>

#include <deque>
#include <optional>

#include "base/journal.hpp"
#include "base/profile.hpp"
#include "image/half_copy.hpp"

namespace whorl {
namespace {

struct Level {
  const PixelSource& source;
  Region crop;
  std::vector<PaneSink*> sinks;
  const HalfCopy* next = nullptr;
  Path output;

  /// Calls `visit(sink's number, column, row, pixels)` in an order that does not depend on the width of
  /// blocks.
  template <typename Visit>
  void for_each_pane(const Region& block, const Visit& visit) const {
    const Pieces squares(block, {block_side, block_side});
    for (std::int64_t square = 0; square < squares.count(); ++square) {
      for (std::size_t sink = 0; sink < sinks.size(); ++sink) {
        const auto [pane, overlap] = sinks[sink]->grid;
        Region part = squares[square];
        if (part.x % pane.width != 0) continue;
        part.width = std::min(std::max(block_side, pane.width), crop.width - part.x);
        const Pieces panes(whole(part.size()), pane);
        for (std::int64_t at = 0; at < panes.count(); ++at) {
          const Region own = panes[at].inside(part);
          visit(sink, own.x / pane.width, own.y / pane.height, grown(own, overlap));
        }
      }
    }
  }

  [[nodiscard]] Region grown(const Region& part, std::int64_t overlap) const {
    return intersection(whole(crop.size()), {part.x - overlap, part.y - overlap, part.width + 2 * overlap,
                                             part.height + 2 * overlap});
  }

  /// Whether an earlier run has left all the files that the block's own thread writes. The next level vouches
  /// for them.
  [[nodiscard]] bool has_files_of(const Region& block) const {
    std::uint32_t mark = 0;
    bool has_any = false;
    for_each_pane(block,
                  [&](std::size_t sink, std::int64_t column, std::int64_t row, const Region& /*pixels*/) {
                    const Path path = sinks[sink]->path_of(column, row);
                    has_any |= !path.empty();
                    if (!path.empty() && is_present(path))
                      mark = crc32_of(read_file(path, std::size_t{1} << 24), mark);
                  });
    return next != nullptr ? next->holds(block, mark) : !has_any;
  }
};

/// One thread's way from a level to its panes.
class BlockEncoder {
 public:
  explicit BlockEncoder(const Level& level) : level_(level), reader_(level.source.open_reader()) {
    for (const PaneSink* sink : level.sinks) {
      encoders_.push_back(sink->encoder());
      overlap_ = std::max(overlap_, sink->grid.overlap);
      band_height_ = std::max(band_height_, sink->grid.pane.height);
    }
  }

  /// It goes in bands, which stay in the cache where panes are flat.
  void encode(const Region& block, Packet& packet) {
    const ImageShape& shape = level_.source.shape();
    std::optional<HalfCopy::Part> half;
    if (level_.next != nullptr) half.emplace(*level_.next, block);
    std::size_t count = 0;
    std::uint32_t mark = 0;
    for (std::int64_t top = block.y; top < block.bottom(); top += band_height_) {
      const Region band = intersection(block, {block.x, top, block.width, band_height_});
      const Region read = level_.grown(band, overlap_);
      const PixelView view = view_region(*reader_, level_.source, read.inside(level_.crop), pixels_);
      const auto view_of = [&](const Region& part) {
        return view.from(part.x - read.x, part.y - read.y, shape.pixel_bytes());
      };
      count = 0;
      level_.for_each_pane(
          block, [&](std::size_t number, std::int64_t column, std::int64_t row, const Region& pane) {
            const PaneSink& sink = *level_.sinks[number];
            const Path path = sink.path_of(column, row);
            if (path.empty() && packet.blocks.size() <= count) packet.resize(count + 1);
            Bytes& encoded = path.empty() ? packet.blocks[count++] : encoded_;
            if (row * sink.grid.pane.height / band_height_ != top / band_height_) return;
            encoders_[number](sink.converter != nullptr
                                  ? sink.converter->converted(view_of(pane), pane.size(), converted_)
                                  : view_of(pane),
                              pane.size(), encoded);
            if (path.empty()) return;
            const StageTimer timer(Stage::write);
            write_plain_file(path, encoded, level_.output);
            mark = crc32_of(encoded, mark);
          });
      if (half) half->add(view_of(band), band.height);
    }
    packet.resize(count);
    if (half) half->finish(mark);
  }

 private:
  const Level& level_;
  std::unique_ptr<PixelReader> reader_;
  std::vector<PaneEncoder> encoders_;
  std::int64_t overlap_ = 0;
  std::int64_t band_height_ = 0;
  Bytes pixels_;
  Bytes converted_;
  Bytes encoded_;
};

/// A block lives plain, and may wait encoded for each sink.
std::int64_t memory_of_a_square(const PixelSource& source, const std::vector<PaneSink*>& sinks) {
  return block_side * block_side * source.shape().pixel_bytes() * (1 + std::ssize(sinks));
}

/// Collective. Chunks are wide and flat, so many squares are read at once, unless that leaves ranks without
/// work.
PixelSize block_for(const Level& level, Ranks& ranks, int threads) {
  std::int64_t unit = 1;
  for (const PaneSink* sink : level.sinks) unit = std::max(unit, sink->grid.pane.width / block_side);
  const std::int64_t squares = Pieces(whole(level.crop.size()), {block_side, block_side}).count();
  const std::int64_t affordable = pipeline_memory / (threads * memory_of_a_square(level.source, level.sinks));
  // A stored chunk is inflated for each block that it reaches into. What is painted costs the same in any.
  const std::int64_t widest = level.source.chunks_per_read() > 1 ? 16 : 64;
  const std::int64_t wish = std::min({affordable, squares / ranks.size(), widest});
  return {block_side * unit * agree_on_least(ranks, std::max<std::int64_t>(wish / unit, 1)), block_side};
}

void write_level(const Level& level, PixelSize block, Ranks& ranks, bool is_continued, Progress& progress) {
  const Pieces blocks(whole(level.crop.size()), block);
  const Context context =
      affordable(progress.context(), blocks.count(),
                 block.width / block_side * memory_of_a_square(level.source, level.sinks));
  // Panes that have files of their own need no journal, and are kept in any order.
  const bool is_ordered =
      std::ranges::any_of(level.sinks, [](const PaneSink* sink) { return sink->path_of(0, 0).empty(); });
  Ranks& sharing = is_ordered ? ranks : ranks.forgetful();
  if (Journal* journal = sharing.journal()) {
    std::int64_t sound = std::min(journal->entries_ahead(), blocks.count());
    for (std::int64_t step = ranks.rank(); step < sound; step += ranks.size())
      sound = level.has_files_of(blocks[step]) ? sound : step;
    if (sound = agree_on_least(ranks.forgetful(), sound); sound < blocks.count())
      journal->forget_after(sound);
  }
  std::deque<BlockEncoder> encoders;
  for (int thread = 0; thread < context.threads; ++thread) encoders.emplace_back(level);
  run_pipeline(
      context, sharing, blocks.count(),
      [&](int thread, std::int64_t step, Packet& packet) {
        if (is_ordered || !is_continued || !level.has_files_of(blocks[step]))
          encoders[thread].encode(blocks[step], packet);
      },
      [&](std::int64_t step, const Packet& packet) {
        const StageTimer timer(Stage::write);
        std::size_t count = 0;
        level.for_each_pane(blocks[step], [&](std::size_t sink, std::int64_t column, std::int64_t row,
                                              const Region& /*pixels*/) {
          if (level.sinks[sink]->path_of(column, row).empty())
            level.sinks[sink]->take(column, row, packet.parcel(count++));
        });
        progress.advance(static_cast<double>(blocks[step].area()));
      });
}

}  // namespace

std::vector<PixelSize> level_sizes(PixelSize size, std::int64_t smallest) {
  std::vector sizes = {size};
  while (std::max(size.width, size.height) > smallest)
    sizes.push_back(size = {ceil_div(size.width, 2), ceil_div(size.height, 2)});
  return sizes;
}

void write_levels(const PixelSource& source, const std::vector<PaneSink*>& sinks, WorkFolder& work,
                  const Path& output, Progress& progress) {
  Region crop = sinks.front()->request.crop;
  Ranks& ranks = *sinks.front()->request.ranks;
  std::vector<PaneSink*> open = sinks;
  std::unique_ptr<HalfCopy> copy;
  for (int number = 0; !open.empty(); ++number) {
    Level level{copy ? *copy : source, crop, open, nullptr, output};
    std::erase_if(open,
                  [&](const PaneSink* sink) { return std::max(crop.width, crop.height) <= sink->smallest; });
    for (PaneSink* sink : level.sinks) sink->begin_level(number, crop.size());
    const PixelSize block = block_for(level, ranks, progress.context().threads);
    std::unique_ptr<HalfCopy> next;
    if (!open.empty()) {
      const Path folder = work.path() / fmt::format("half-of-{}x{}", crop.width, crop.height);
      if (ranks.leads()) make_folder(folder, output);
      next = std::make_unique<HalfCopy>(level.source.shape(), crop.size(), block, folder, output);
      level.next = next.get();
    }
    // The others wait for the folders.
    ranks.all_gather("");
    write_level(level, block, ranks, work.is_continued(), progress);
    copy = std::move(next);
    if (copy) crop = whole(copy->shape().size);
  }
  for (PaneSink* sink : sinks) sink->finish();
}

}  // namespace whorl
