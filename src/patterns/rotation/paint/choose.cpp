#include "patterns/rotation/paint/painters.hpp"

#include <cmath>

#include "image/mapped_source.hpp"
#include "patterns/rotation/paint/mosaic/mosaic.hpp"
#include "patterns/rotation/paint/spans/span_painter.hpp"
#include "patterns/rotation/paint/stacks/stack_finder.hpp"

namespace whorl::rotation {
namespace {

/// To filter before compositing changes the tone of larger tiles by under 2 of 255.
constexpr double largest_mosaic_tile = 320;
constexpr std::size_t most_mosaic_bytes = std::size_t{144} << 20;
/// In smaller tiles a pixel averages away what a mosaic leaves out of a cell's duplicates.
constexpr double smallest_tile_in_order = 24;
constexpr double roughest_filtered_picture = 0.15;
constexpr double smallest_flat_tile = 8;

/// Each cell has an answer of its own, so there are no kinds to make a mosaic of.
std::unique_ptr<PixelSource> painter_of_small_cells(const RotationArtwork& artwork, const Device& device) {
  const double zoom = std::ceil(smallest_flat_tile / artwork.tile_px());
  if (zoom > 4) return make_sample_painter(artwork, device);
  Viewport view = artwork.view;
  view.zoom = static_cast<int>(zoom);
  view.width = (view.width + 2) * view.zoom;
  view.height = (view.height + 2) * view.zoom;
  return make_reduced_source(make_painter_of_view(artwork, view, device), artwork.shape, view.zoom,
                             artwork.filter());
}

}  // namespace

Way way_for(const RotationArtwork& artwork) {
  const double tile_px = artwork.tile_px();
  const Prototile& prototile = artwork.prototile;
  if (artwork.cells) return Way::copy;
  if (artwork.is_drawn_from_svg()) return Way::composite;
  if (tile_px <
      (artwork.shows_duplicates() ? smallest_tile_in_order : smallest_copied_tile(artwork.view.method)))
    return Way::mosaic;
  if (!artwork.is_translucent()) return Way::copy;
  if (!artwork.needs_true_samples() || prototile.blend || tile_px > largest_mosaic_tile)
    return Way::composite;
  // A recipe knows the order of the duplicates. A mosaic knows all points of a pixel, which matters where
  // duplicates harden fine detail, and where edges lie on each other.
  const bool needs_points = !artwork.shows_duplicates() ||
                            (prototile.coverage.empty()
                                 ? prototile.is_line_art() || prototile.roughness(artwork.pixels_per_unit()) >
                                                                  roughest_filtered_picture
                                 : prototile.has_edges_on_edges() && !artwork.merges_half_turns());
  return needs_points && mosaic_bytes(artwork) <= most_mosaic_bytes ? Way::mosaic : Way::composite;
}

int renderer_for(const RotationArtwork& artwork) {
  if (artwork.cells) return 1;
  if (way_for(artwork) == Way::composite ||
      (artwork.is_translucent() && has_duplicate_tiles(artwork.view.method)))
    return 6;
  return artwork.needs_true_samples() ? 5 : 1;
}

std::unique_ptr<PixelSource> make_rotation_painter(const RotationArtwork& artwork, const Device& device) {
  const Way way = way_for(artwork);
  if (way == Way::mosaic) return make_mosaic_painter(artwork, device);
  if (way == Way::composite) return make_composite_painter(artwork, device);
  if (artwork.tile_px() < smallest_flat_tile && artwork.view.zoom == 1)
    return painter_of_small_cells(artwork, device);
  return make_copy_painter(artwork, device);
}

std::shared_ptr<const PixelSource> make_painter_of_view(const RotationArtwork& artwork, const Viewport& view,
                                                        const Device& device) {
  const auto owner =
      std::make_shared<std::pair<RotationArtwork, std::unique_ptr<PixelSource>>>(artwork, nullptr);
  auto& [own, painter] = *owner;
  own.view = view;
  own.shape.size = {view.width, view.height};
  // A pane is then one launch.
  own.shape.chunk = view.zoom > 1                      ? PixelSize{view.width, 128}
                    : view.snap && view.squeeze.x == 1 ? view.snap->pane
                                                       : own.shape.with_size(own.shape.size).chunk;
  painter = make_rotation_painter(own, device);
  return {owner, painter.get()};
}

}  // namespace whorl::rotation
