#include "patterns/rotation/paint/painters.hpp"

#include <fmt/format.h>
#include <cmath>
#include <cstring>

#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/paint/layout_resolver.hpp"
#include "patterns/rotation/paint/recipes.hpp"
#include "patterns/rotation/paint/stack_finder.hpp"
#include "patterns/rotation/paint/stack_tables.hpp"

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

/// Its number is 0 if the painter needs no recipes.
RecipeKind recipe_kind(const RotationArtwork& artwork, const TileTexels& tiles) {
  if (!artwork.shows_duplicates()) return {0};
  return RecipeKind::suiting(tiles.texture(), artwork.prototile, artwork.view.iterations, artwork.shape.bits);
}

/// Without sprites, a core's work-items are short, so that the texels of one row stay in its nearest cache.
int run_for(const TileTexels& tiles, const Tuning& tuning) {
  return tiles.uses_sprites() ? tuning.run : std::min(tuning.run, 256 / tuning.width);
}

std::vector<std::string> files_of_way(const RotationArtwork& artwork, RecipeKind recipes) {
  switch (recipes.number) {
    case kernel::RECIPE_WEIGHTS:
      return {"layers", "recipes", "recipe_weights", "translucent"};
    case kernel::RECIPE_COUNTS:
      return {"layers", "recipes", "recipe_counts", "translucent"};
    case kernel::RECIPE_STEPS:
      return {"layers", "recipes", "recipe_steps", "translucent"};
    case kernel::RECIPE_INK:
      return {"layers", "recipes", "ink"};
    default:
      if (!artwork.paints_layers()) return {"opaque"};
      return {"layers", artwork.cells || !artwork.is_translucent() ? "one_layer" : "all_layers",
              "translucent"};
  }
}

Program build_program(const RotationArtwork& artwork, const TileTexels& tiles, RecipeKind recipes,
                      const Device& device) {
  const BlockRules& rules = artwork.rules;
  std::vector<std::string> files = {"device/vectors.cl", "device/pixels.cl",
                                    "patterns/rotation/paint/shared.h"};
  const auto add = [&](const std::vector<std::string>& names) {
    for (const std::string& name : names) files.push_back(fmt::format("patterns/rotation/paint/{}.cl", name));
  };
  if (recipes.number == kernel::RECIPE_INK) add({"light"});
  add({"resolve", "sample", "sprites", "spans"});
  add(files_of_way(artwork, recipes));
  add({"paint"});
  return device.build(
      files,
      {{"RUN", run_for(tiles, device.tuning())},
       {"CHANNELS", artwork.shape.channels},
       {"BITS", artwork.shape.bits},
       {"SIDE", rules.side()},
       {"FACETS", facet_count(rules.method(), rules.mask())},
       {"GAIN", ramp_gain(rules)},
       {"TRANSLUCENT", artwork.paints_layers()},
       {"SOLID", artwork.paints_layers() && !artwork.is_translucent()},
       // Left alone, NVIDIA's compiler takes more for these than they need.
       {"MOST_REGISTERS",
        recipes.number == kernel::RECIPE_COUNTS || recipes.number == kernel::RECIPE_STEPS ? 128 : 0},
       {"RECIPES", recipes.number},

       {"CELLS", artwork.cells.has_value()},
       {"NEAREST",
        artwork.prototile.takes_nearest(tiles.samples() > 1 ? HUGE_VAL : artwork.pixels_per_unit())},
       {"FLAT", artwork.is_flat()},
       {"SAMPLES", tiles.samples()},
       {"PASSES", tiles.passes()},
       {"SKIPS", recipes.number == kernel::RECIPE_INK && (!tiles.uses_sprites() || artwork.tile_px() > 500)},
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
  SpanPainter(const RotationArtwork& artwork, const Device& device, const Axes& axes, TileTexels tiles,
              RecipeKind recipes)
      : Painter(device, artwork.shape),
        artwork_(artwork),
        axes_(axes),
        segment_(device.tuning().width * run_for(tiles, device.tuning())),
        program_(build_program(artwork, tiles, recipes, device)),
        resolver_(device, program_, artwork.rules, artwork.view.iterations) {
    if (artwork.cells)
      finder_.emplace(device, artwork, artwork.is_flat() ? colour_answer(*artwork.cells) : Answer::tile);
    if (recipes.number != 0) recipes_.emplace(artwork.rules, artwork.view.iterations, recipes);
    if (!finder_ && !recipes_)
      tiles_ = device.upload(artwork.is_translucent() ? tile_list_table(artwork.rules)
                                                      : top_tile_table(artwork.rules));
    source_ = std::move(tiles).upload(device, program_, recipes.ink);
  }

  /// The recipes of small tiles are larger than their pixels.
  [[nodiscard]] std::int64_t chunks_per_read() const override {
    return recipes_ && artwork_.tile_px() < 64 ? 1 : Painter::chunks_per_read();
  }

  [[nodiscard]] std::int64_t pixels_per_paint() const override {
    const auto pixels =
        static_cast<std::int64_t>(std::min(artwork_.tile_px() * artwork_.tile_px(), 2048.0) * 4096);
    return recipes_ ? pixels : Painter::pixels_per_paint();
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

        is_mirrored(range.first) ? 1 : 0,
        static_cast<float>((-columns[kernel::HALO] / double{edge_steps} - 2) * blocks_per_pixel - 0.01),
        static_cast<float>(blocks_per_pixel)};
    std::memcpy(lists.data(), &window, sizeof window);
    const auto run = [&](const auto&... stacks) {
      queue.run(program_, "paint", {ceil_div(region.width, segment_), region.height, item_operations()},
                {image, static_cast<int>(region.width), queue.upload(lists), source_.constants,
                 source_.source, source_.marks, stacks...});
    };
    if (finder_) return run(finder_->answers(queue, range));
    if (recipes_) return run(queue.upload(recipes_->recipes_in(range)));
    run(resolver_.layouts(queue, 0, range), tiles_);
  }

 private:
  /// A CPU's work-items ask for the global size, so their launches stay whole.
  [[nodiscard]] std::int64_t item_operations() const {
    if (!artwork_.is_translucent() || device().tuning().takes_items_in_turn()) return 0;
    return artwork_.shows_duplicates() ? 2000 * std::int64_t{artwork_.view.iterations + 4} : 8000;
  }

  [[nodiscard]] std::vector<kernel::Strip> strips_of(std::int64_t height, std::span<const int> edges) const {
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

  [[nodiscard]] kernel::Strip strip_at(double v) const {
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

  const RotationArtwork& artwork_;
  Axes axes_;
  int segment_;
  Program program_;
  LayoutResolver resolver_;
  TileTexels::Buffers source_;
  Buffer tiles_;

  std::optional<StackFinder> finder_;
  std::optional<RecipeBook> recipes_;
};

}  // namespace

std::unique_ptr<Painter> make_span_painter(const RotationArtwork& artwork, const Device& device,
                                           std::size_t sprite_budget) {
  const Axes axes = axes_of(artwork.view, artwork.rules.side(), 0);
  TileTexels tiles(
      device.context(), artwork, axes, device.tuning().width,
      artwork.is_flat() ? 0 : std::min<std::size_t>(sprite_budget, device.info().largest_buffer));
  const RecipeKind recipes = recipe_kind(artwork, tiles);
  return std::make_unique<SpanPainter>(artwork, device, axes, std::move(tiles), recipes);
}

}  // namespace whorl::rotation
