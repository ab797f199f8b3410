#include "patterns/rotation/paint/mosaic/mosaic.hpp"

#include <cmath>

#include "base/profile.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/paint/stacks/centre_counts.hpp"

namespace whorl::rotation {
namespace {

/// How the texels of a mosaic lie along one axis of the image.
class MosaicAxis {
 public:
  MosaicAxis(const Axis& axis, std::int64_t texels_in_block, PixelFilter filter)
      : axis_(axis),
        steps_(static_cast<int>(texels_in_block) * kernel::TEXEL_STEPS),
        filter_(filter),
        texel_px_(axis.block_px() / static_cast<double>(texels_in_block)),
        lead_(std::llround(filter.width() / 2 / texel_px_ * int{kernel::TEXEL_STEPS})),
        taps_(static_cast<int>(std::ceil(filter.width() / texel_px_ - 1e-6)) + 1) {}

  [[nodiscard]] int taps() const { return taps_; }

  /// `taps` for each fraction of a texel at which a filter can start.
  void append_weights(std::vector<float>& weights) const {
    for (int fraction = 0; fraction < kernel::TEXEL_STEPS; ++fraction) {
      const auto before = [&](int tap) {
        const double place = (tap - static_cast<double>(fraction) / int{kernel::TEXEL_STEPS}) * texel_px_;
        return tap == taps_ ? 1 : filter_.share_before(place - filter_.width() / 2);
      };
      for (int tap = 0; tap < taps_; ++tap)
        weights.push_back(static_cast<float>(before(tap + 1) - before(tap)));
    }
  }

  /// The first and the last block that so many pixels read.
  [[nodiscard]] std::pair<std::int64_t, std::int64_t> blocks(std::int64_t first_pixel,
                                                             std::int64_t count) const {
    return {
        axis_.first_block + floor_div(start_of(first_pixel), steps_),
        axis_.first_block +
            floor_div(start_of(first_pixel + count - 1) + std::int64_t{taps_} * kernel::TEXEL_STEPS, steps_)};
  }

  /// Where each pixel's filter starts, from the first of those blocks.
  [[nodiscard]] std::vector<int> starts(std::int64_t first_pixel, std::int64_t count) const {
    const std::int64_t origin = floor_div(start_of(first_pixel), steps_) * steps_;
    std::vector<int> all(count);
    for (std::int64_t pixel = 0; pixel < count; ++pixel)
      all[pixel] = static_cast<int>(start_of(first_pixel + pixel) - origin);
    return all;
  }

 private:
  [[nodiscard]] std::int64_t start_of(std::int64_t pixel) const {
    return axis_.middle_of(pixel, steps_) - lead_;
  }

  Axis axis_;
  int steps_;
  PixelFilter filter_;
  double texel_px_;
  std::int64_t lead_;
  int taps_;
};

class MosaicPainter final : public Painter {
 public:
  MosaicPainter(const RotationArtwork& artwork, const Device& device, Mosaic mosaic, const Axes& axes)
      : Painter(device, artwork.shape),
        artwork_(artwork),
        mosaic_(std::move(mosaic)),
        across_(axes.x, mosaic_.grid.width, artwork.filter()),
        down_(axes.y, mosaic_.grid.height, artwork.filter()),
        // A core's line of texels then stays in its nearest cache.
        run_(std::min(device.tuning().run, 256 / device.tuning().width)),
        texels_(device.upload(std::exchange(mosaic_.texels, {}))),
        runs_(device.upload(mosaic_.runs)),
        program_(
            device.build({"device/vectors.cl", "device/pixels.cl", "patterns/rotation/paint/mosaic/shared.h",
                          "patterns/rotation/paint/mosaic/mosaic.cl"},
                         {{"RUN", run_},
                          {"CHANNELS", artwork.shape.channels},
                          {"BITS", artwork.shape.bits},
                          {"DEEP", mosaic_.is_deep},
                          {"GROUP", mosaic_.group},
                          {"TAPS", across_.taps()}})) {
    std::vector<float> weights;
    across_.append_weights(weights);
    down_.append_weights(weights);
    weights_ = device.upload(weights);
  }

  /// The lists of small blocks are larger than their pixels.
  [[nodiscard]] std::int64_t chunks_per_read() const override {
    return mosaic_.group == 1 ? 1 : Painter::chunks_per_read();
  }
  [[nodiscard]] std::int64_t pixels_per_paint() const override {
    return Painter::pixels_per_paint() / (mosaic_.group == 1 ? 8 : 1);
  }

  void paint(Queue& queue, const Region& region, const Buffer& image) const override {
    const auto [left, right] = across_.blocks(region.x, region.width);
    const auto [top, bottom] = down_.blocks(region.y, region.height);
    const BlockRange range{{left, top}, {right, bottom}};
    queue.run(program_, "paint_mosaic",
              {ceil_div(region.width, std::int64_t{run_} * device().tuning().width), region.height},
              {image, static_cast<int>(region.width), queue.upload(pictures_in(range)),
               static_cast<int>(range.columns()), mosaic_.facets_in_block,
               queue.upload(across_.starts(region.x, region.width)),
               queue.upload(down_.starts(region.y, region.height)), weights_, down_.taps(),
               std::array{static_cast<int>(mosaic_.grid.width), static_cast<int>(mosaic_.grid.height)}, runs_,
               texels_, artwork_.background});
  }

 private:
  [[nodiscard]] std::vector<kernel::FacetPicture> pictures_in(const BlockRange& range) const {
    const int iterations = artwork_.view.iterations;
    const std::vector<LayoutId> layouts = artwork_.layouts_in(mosaic_.level, range);
    const CentreCounts counts(artwork_.shows_duplicates() ? std::max(iterations - mosaic_.level, 0) : 0,
                              range, artwork_.repeat.get());
    // Every facet gets as many terms, so that the branch of their loop is predicted.
    std::size_t most_terms = 0;
    for (const Mosaic::Facet& facet : mosaic_.facets) most_terms = std::max(most_terms, facet.terms.size());
    std::vector<std::pair<int, float>> terms;
    for (const Mosaic::Facet& facet : mosaic_.facets) {
      for (const auto& [centre, duplicates] : facet.terms)
        terms.emplace_back(counts.distance(centre), duplicates);
      terms.resize(terms.size() + most_terms - facet.terms.size());
    }
    std::vector<kernel::FacetPicture> pictures(layouts.size() * mosaic_.facets_in_block);
    auto layout = layouts.begin();
    auto picture = pictures.begin();
    for (std::int64_t row = range.first.row; row <= range.last.row; ++row) {
      const float* count = &counts.at({range.first.column, row});
      for (const auto end = layout + range.columns(); layout != end; ++layout, ++count) {
        for (int facet = *layout * mosaic_.facets_in_block; facet < (*layout + 1) * mosaic_.facets_in_block;
             ++facet) {
          float duplicates = mosaic_.facets[facet].fixed_duplicates;
          for (const auto& [distance, each] : std::span(terms).subspan(facet * most_terms, most_terms))
            duplicates += count[distance] * each;
          *picture++ = mosaic_.picture_of(mosaic_.facets[facet], duplicates);
        }
      }
    }
    return pictures;
  }

  const RotationArtwork& artwork_;
  Mosaic mosaic_;
  MosaicAxis across_;
  MosaicAxis down_;
  int run_;
  Buffer texels_;
  Buffer runs_;
  Program program_;
  Buffer weights_;
};

/// It looks at the lowest level on which the view has few blocks. A cell has at least the layers of the one
/// that it lies in.
CellsInView cells_in_view(const RotationArtwork& artwork, const Axes& axes) {
  const BlockRules& rules = artwork.rules;
  const Viewport& view = artwork.view;
  // A painter may pass the image's right edge by a vector, and its filter by a pixel more.
  BlockRange range{{axes.x.block_at(-2), axes.y.block_at(-2)},
                   {axes.x.block_at(view.width + 18) + 1, axes.y.block_at(view.height + 2) + 1}};
  int level = 0;
  for (; range.columns() * range.rows() > 1 << 16 && !artwork.repeat; ++level)
    range = range.coarser(rules.side());
  const std::vector<LayoutId> layouts = artwork.layouts_in(level, range);
  CellsInView cells{std::vector<bool>(rules.layouts().size()), 0, HUGE_VAL};
  for (const LayoutId layout : layouts) cells.occurs[layout] = true;
  for (int below = 0; below < level; ++below) {
    const std::vector<bool> above = std::exchange(cells.occurs, std::vector<bool>(cells.occurs.size()));
    for (std::size_t entry = 0; entry < rules.parts().size(); ++entry) {
      if (above[entry / rules.part_count()]) cells.occurs[rules.parts()[entry]] = true;
    }
  }
  if (!artwork.shows_duplicates() || level > view.iterations) return cells;

  const CentreCounts counts(view.iterations - level, range, artwork.repeat.get());
  double least = HUGE_VAL;
  double most = 0;
  for (std::int64_t row = range.first.row; row <= range.last.row; ++row) {
    for (std::int64_t column = range.first.column; column <= range.last.column + 1; ++column) {
      // The cell that has a corner on this column, and the other two on either side of it.
      const std::int64_t tip = is_mirrored({column, row}) ? 1 : 0;
      const double layers = counts.at({column, row + tip}) + counts.at({column - 1, row + 1 - tip}) +
                            counts.at({column + 1, row + 1 - tip});
      least = std::min(least, layers);
      most = std::max(most, layers);
    }
  }
  cells.least_duplicates = std::max(least / max_places, 1.0) * artwork.prototile.faintness;
  cells.most_duplicates = std::ldexp(most, level + 1) * artwork.prototile.faintness;
  return cells;
}

PixelSize texels_in_block(const RotationArtwork& artwork, const Axes& axes) {
  // A texel's colour is taken to be even, which blurs. Small tiles are blurred anyway, and large ones have
  // few edges.
  const double fineness = artwork.filter().blur > 0 ? 1.5 : artwork.tile_px() < 160 ? 3 : 2;
  const auto along = [&](const Axis& axis) {
    return static_cast<std::int64_t>(std::ceil(axis.block_px() * fineness - 1e-6));
  };
  return {along(axes.x), along(axes.y)};
}

}  // namespace

std::size_t mosaic_bytes(const RotationArtwork& artwork) {
  const Axes axes = axes_of(artwork.view, artwork.rules.side(), 0);
  return cell_picture_bytes(artwork, texels_in_block(artwork, axes), cells_in_view(artwork, axes));
}

std::unique_ptr<Painter> make_mosaic_painter(const RotationArtwork& artwork, const Device& device) {
  if (!artwork.shows_duplicates() && artwork.tile_px() < smallest_copied_tile(artwork.view.method))
    return make_stamp_painter(artwork, device);
  // Blocks of one colour serve where the filter is much wider than they are.
  const bool is_toned = lowest_level_as_wide_as(0.75, artwork) > 0;
  const int level = is_toned ? lowest_level_as_wide_as(0.5, artwork) : 0;
  const Axes axes = axes_of(artwork.view, artwork.rules.side(), level);
  return std::make_unique<MosaicPainter>(
      artwork, device,
      is_toned ? block_tones(device.context(), artwork, level)
               : cell_pictures(device.context(), artwork, texels_in_block(artwork, axes),
                               cells_in_view(artwork, axes)),
      axes);
}

}  // namespace whorl::rotation
