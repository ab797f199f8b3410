#include "patterns/rotation/paint/spans/span_painter.hpp"

#include <bit>
#include <cmath>
#include <cstring>

#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/snap.hpp"

namespace whorl::rotation {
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

Program span_program(const ImageShape& shape, const Device& device, const std::vector<std::string>& own,
                     int texel_words) {
  std::vector<std::string> files = {"device/vectors.cl", "device/pixels.cl"};
  for (const auto& names :
       {{"stacks/shared.h", "spans/shared.h", "spans/spans.cl"}, own, {"spans/paint.cl"}}) {
    for (const std::string& name : names) files.push_back("patterns/rotation/paint/" + name);
  }
  // Left alone, NVIDIA's compiler takes more registers than it needs.
  return device.build(files, {{"CHANNELS", shape.channels},
                              {"BITS", shape.bits},
                              {"TEXEL_WORDS", texel_words},
                              {"MOST_REGISTERS", 128}});
}

/// The edges of blocks `first` to `last` and of the halo around them, counted from pixel `origin`.
std::vector<int> edge_table(const Axis& axis, std::int64_t first, std::int64_t last, std::int64_t origin) {
  std::vector<int> edges(last - first + std::int64_t{2} * kernel::HALO + 1);
  std::int64_t block = first - kernel::HALO;
  for (int& edge : edges) edge = static_cast<int>(axis.edge(block++) - origin * edge_steps);
  return edges;
}

}  // namespace

std::array<Offset, 2> steps_in_tile(const Viewport& view, int rotation, double length) {
  return {turned(view.method, Offset{length, 0}, -rotation),
          turned(view.method, Offset{0, length / row_stretch(view)}, -rotation)};
}

SpanPainter::SpanPainter(const RotationArtwork& artwork, const Device& device,
                         const std::vector<std::string>& files, int texel_words)
    : Painter(device, artwork.shape),
      artwork_(artwork),
      axes_(axes_of(artwork.view, artwork.rules.side(), 0)),
      program_(span_program(artwork.shape, device, files, texel_words)) {}

int SpanPainter::sprite_radius() const {
  const Offset box = half_box(artwork_.view.method);
  const double reach =
      has_turned_boxes(artwork_.rules) ? std::sqrt(box.x * box.x + box.y * box.y) : std::max(box.x, box.y);
  // Ramps reach past a tile's edge.
  return static_cast<int>(
             std::min(reach * artwork_.pixels_per_unit() * std::max(row_stretch(artwork_.view), 1.0), 1e8)) +
         4;
}

void SpanPainter::paint(Queue& queue, const Region& region, const Buffer& image) const {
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
  const Tuning& tuning = device().tuning();
  // Short work-items keep the texels of one row in a core's nearest cache.
  const int run =
      gathers() ? std::min(tuning.run, (artwork_.tile_px() < 400 ? 1024 : 256) / tuning.width) : tuning.run;
  const int gain = ramp_gain(artwork_.rules);
  const kernel::BlockWindow window{
      static_cast<int>(range.columns()),
      append(columns),
      append(rows),
      is_mirrored(range.first) ? 1 : 0,
      static_cast<float>((-columns[kernel::HALO] / double{edge_steps} - 2) * blocks_per_pixel - 0.01),
      static_cast<float>(blocks_per_pixel),
      facet_count(artwork_.view.method, artwork_.rules.mask()),
      gain,
      kernel::EDGE_STEPS * kernel::EDGE_STEPS / 2 / gain + 2,
      run,
      gathers() ? 1 : 0,
      std::bit_cast<std::uint32_t>(artwork_.background)};
  std::memcpy(lists.data(), &window, sizeof window);
  const auto [constants, source, layouts, stacks] = tables_for(queue, region, range);
  // A CPU's work-items ask for the global size, so their launches stay whole.
  queue.run(program_, "paint",
            {ceil_div(region.width, std::int64_t{run} * tuning.width), region.height,
             tuning.takes_items_in_turn() ? 0 : operations()},
            {image, static_cast<int>(region.width), queue.upload(lists), constants, source, layouts, stacks});
}

std::vector<kernel::Strip> SpanPainter::strips_of(std::int64_t height, std::span<const int> edges) const {
  const int tallest = has_turned_boxes(artwork_.rules) ? kernel::EDGE_STEPS / 2 : kernel::EDGE_STEPS;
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

kernel::Strip SpanPainter::strip_at(double v) const {
  const BlockRules& rules = artwork_.rules;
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

}  // namespace whorl::rotation
