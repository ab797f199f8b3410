#include "rotation/span_painter.hpp"

#include <cmath>
#include <cstring>

#include "geometry/facet.hpp"
#include "rotation/layout_resolver.hpp"
#include "rotation/stack_finder.hpp"
#include "rotation/stack_tables.hpp"

namespace whorl {
namespace {

constexpr std::int64_t edge_steps = kernel::EDGE_STEPS;

/// Edges of boxes run in six directions, which no one ramp suits. Two strips a row filter them all.
bool has_turned_boxes(const BlockRules& rules) {
  return is_triangular(rules.method()) && rules.mask() == Mask::none;
}

/// The slope of the ramps, out of 256. A ramp of 256 / 212 pixels is closest to the area that an edge at
/// 60 degrees leaves on either side.
int ramp_gain(const BlockRules& rules) {
  return is_triangular(rules.method()) && rules.mask() == Mask::shape ? 212 : 256;
}

Program build_program(const RotationPattern& pattern, const TileSource& tiles, const Device& device) {
  const BlockRules& rules = pattern.rules;
  return device.build({"vectors.cl", "pixels.cl", "rotation/shared.h", "rotation/resolve.cl",
                       "rotation/sample.cl", "rotation/spans.cl", "rotation/opaque.cl", "rotation/layers.cl",
                       "rotation/repeats.cl", "rotation/translucent.cl", "rotation/paint.cl"},
                      {{"CHANNELS", pattern.shape.channels},
                       {"BITS", pattern.shape.bits},
                       {"SIDE", rules.side()},
                       {"FACETS", facet_count(rules.method(), rules.mask())},
                       {"GAIN", ramp_gain(rules)},
                       {"TRANSLUCENT", pattern.paints_layers()},
                       {"REPEATS", pattern.shows_repeats()},
                       {"CELLS", pattern.cells.has_value()},
                       {"FLAT", pattern.is_flat()},
                       {"SAMPLES", tiles.samples()},
                       {"SPRITES", tiles.uses_sprites()}});
}

/// The edges of blocks `first` to `last` and of the halo around them, counted from pixel `origin`.
std::vector<int> edge_table(const Axis& axis, std::int64_t first, std::int64_t last, std::int64_t origin) {
  std::vector<int> edges(last - first + std::int64_t{2} * kernel::HALO + 1);
  std::int64_t block = first - kernel::HALO;
  for (int& edge : edges) edge = static_cast<int>(axis.edge(block++) - origin * edge_steps);
  return edges;
}

class SpanPainter final : public Painter {
 public:
  SpanPainter(const RotationPattern& pattern, const Device& device, const Axes& axes, const TileSource& tiles)
      : Painter(device, pattern.shape),
        pattern_(pattern),
        axes_(axes),
        program_(build_program(pattern, tiles, device)),
        resolver_(device, program_, pattern.rules, pattern.view.iterations),
        source_(tiles.upload(device, program_)),
        tiles_(device.upload(pattern.paints_layers() ? tile_list_table(pattern.rules)
                                                     : top_tile_table(pattern.rules))),
        words_(pattern.shows_repeats() ? device.upload(word_table(pattern.rules)) : tiles_) {
    if (pattern.cells)
      finder_.emplace(device, pattern, pattern.is_flat() ? colour_answer(*pattern.cells) : Answer::tile);
  }

  void paint(Queue& queue, const Region& region, const Buffer& image) const override {
    // Ramps reach two pixels, and a cell's span ends in the block after the one in which it starts.
    const BlockRange range{{axes_.x.block_at(region.x - 3), axes_.y.block_at(region.y - 1)},
                           {axes_.x.block_at(region.right() + 3) + 1, axes_.y.block_at(region.bottom() + 1)}};
    const std::vector<int> columns = edge_table(axes_.x, range.first.column, range.last.column, region.x);
    const std::vector<int> rows = edge_table(axes_.y, range.first.row, range.last.row, region.y);
    const std::vector<kernel::Strip> strips = strips_of(region.height, std::span(rows).subspan(kernel::HALO));
    // One buffer for all, as each costs the driver a command.
    constexpr std::size_t window_words = sizeof(kernel::BlockWindow) / sizeof(int);
    std::vector<int> lists(window_words + bytes_of(strips).size() / sizeof(int));
    std::memcpy(&lists[window_words], strips.data(), bytes_of(strips).size());
    const auto append = [&](const std::vector<int>& list) {
      const auto start = lists.insert(lists.end(), list.begin(), list.end());
      return static_cast<int>(start - lists.begin());
    };
    const double blocks_per_pixel = 1 / axes_.x.block_px();
    const kernel::BlockWindow window{
        static_cast<int>(range.columns()),
        append(columns),
        append(rows),
        pattern_.rules.root_level(pattern_.view.iterations),
        is_mirrored(range.first) ? 1 : 0,
        static_cast<float>((-columns[kernel::HALO] / double{edge_steps} - 2) * blocks_per_pixel - 0.01),
        static_cast<float>(blocks_per_pixel)};
    std::memcpy(lists.data(), &window, sizeof window);
    const Buffer blocks = finder_                    ? finder_->answers(queue, range)
                          : pattern_.shows_repeats() ? resolver_.paths(queue, range)
                                                     : resolver_.layouts(queue, 0, range);
    queue.run(program_, "paint", {ceil_div(region.width, device().tuning().segment()), region.height},
              {image, static_cast<int>(region.width), blocks, device().upload(lists), source_.scene,
               source_.source, finder_ ? blocks : tiles_, words_});
  }

 private:
  [[nodiscard]] std::vector<kernel::Strip> strips_of(std::int64_t height, std::span<const int> edges) const {
    const int tallest = has_turned_boxes(pattern_.rules) ? kernel::EDGE_STEPS / 2 : kernel::EDGE_STEPS;
    std::vector<kernel::Strip> strips(height * kernel::MAX_STRIPS);
    int row = 0;
    for (std::int64_t y = 0; y < height; ++y) {
      std::size_t at = y * kernel::MAX_STRIPS;
      for (auto top = static_cast<int>(y * edge_steps); top < (y + 1) * edge_steps;) {
        while (edges[row + 1] <= top) ++row;
        const int bottom = std::min((top / tallest + 1) * tallest, edges[row + 1]);
        strips[at] = strip_at(((top + bottom) / 2.0 - edges[row]) / (edges[row + 1] - edges[row]));
        strips[at].weight = bottom - top;
        strips[at++].block_row = row;
        top = bottom;
      }
    }
    return strips;
  }

  [[nodiscard]] kernel::Strip strip_at(double v) const {
    const BlockRules& rules = pattern_.rules;
    kernel::Strip strip{};
    // The kernel stops a run at the next block's edge, which a run of this length always reaches.
    const double width = axes_.x.block_px() * edge_steps;
    const int whole = static_cast<int>(width) + 2;
    if (!has_turned_boxes(rules)) {
      // A cell goes on across the blocks' edge, so the next block's first facet stands for this one's second.
      const bool cut = is_triangular(rules.method());
      return {0,
              0,
              {{0}, {cut ? 1 : 0}},
              {{cut ? static_cast<int>(std::lround(v * width)) : whole},
               {cut ? static_cast<int>(std::lround((1 - v) * width)) : whole}},
              1};
    }
    const std::vector<FacetRun> runs = facets_along(v);
    strip.run_count = static_cast<int>(runs.size());
    for (std::size_t run = 0; run < runs.size(); ++run) {
      const std::size_t mirror = runs.size() - 1 - run;
      strip.facets[0][run] = strip.facets[1][mirror] = runs[run].facet;
      strip.ends[0][run] = mirror == 0 ? whole : static_cast<int>(std::lround(runs[run].end_u * width));
      strip.ends[1][mirror] =
          run == 0 ? whole : static_cast<int>(std::lround((1 - runs[run - 1].end_u) * width));
    }
    return strip;
  }

  const RotationPattern& pattern_;
  Axes axes_;
  Program program_;
  LayoutResolver resolver_;
  TileSource::Buffers source_;
  Buffer tiles_;
  Buffer words_;
  std::optional<StackFinder> finder_;
};

}  // namespace

std::unique_ptr<Painter> make_span_painter(const RotationPattern& pattern, const Device& device,
                                           std::size_t sprite_budget) {
  const Axes axes = axes_of(pattern.view, pattern.rules.side(), 0);
  const TileSource tiles(
      pattern, axes,
      pattern.is_flat() ? 0 : std::min<std::size_t>(sprite_budget, device.info().largest_buffer));
  return std::make_unique<SpanPainter>(pattern, device, axes, tiles);
}

}  // namespace whorl
