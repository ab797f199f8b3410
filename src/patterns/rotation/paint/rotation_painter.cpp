#include "patterns/rotation/paint/painters.hpp"

#include <cmath>

#include "image/mapped_source.hpp"
#include "patterns/rotation/mosaic/mosaic.hpp"

namespace whorl::rotation {
namespace {

/// A span's edge pixels take in colour from past the edge. In smaller tiles that shows, and stamps are truer.
double largest_stamp_tile(Method method) {
  return method == Method::two_way ? 24 : 16;
}

using MakePainter = std::function<std::unique_ptr<PixelSource>(const RotationArtwork&)>;

/// The result keeps its own copy of the artwork.
std::shared_ptr<const PixelSource> painter_of_view(const RotationArtwork& artwork, const Viewport& view,
                                                   PixelSize chunk, const MakePainter& make) {
  const auto owner =
      std::make_shared<std::pair<RotationArtwork, std::unique_ptr<PixelSource>>>(artwork, nullptr);
  auto& [own, painter] = *owner;
  own.view = view;
  own.shape.size = {view.width, view.height};
  own.shape.chunk = chunk;
  painter = make(own);
  return {owner, painter.get()};
}

std::unique_ptr<PixelSource> supersampled(const RotationArtwork& artwork, int zoom, const MakePainter& make) {
  Viewport view = artwork.view;
  view.zoom = zoom;
  view.width = (view.width + 2) * zoom;
  view.height = (view.height + 2) * zoom;
  return make_reduced_source(painter_of_view(artwork, view, {view.width, 128}, make), artwork.shape, zoom,
                             artwork.filter());
}

/// In large tiles a pixel sees so little of the prototile that spans are true with few samples.
bool suits_a_mosaic(const RotationArtwork& artwork) {
  const double tile_px = artwork.tile_px();
  if (!artwork.needs_true_samples()) return artwork.shows_duplicates() && tile_px < smallest_span_tile;
  if (!artwork.shows_duplicates())
    return tile_px >= largest_stamp_tile(artwork.view.method) && tile_px <= largest_plain_mosaic_tile;
  // Only spans follow the order and the count of each placement's repeats, which show in soft strokes of some
  // width.
  return tile_px <= 24 ||
         (tile_px <= 512 && (artwork.prototile.is_line_art() || equal_duplicates_suffice(artwork) ||
                             samples_needed(artwork) > 16));
}

}  // namespace

std::unique_ptr<PixelSource> make_rotation_painter(const RotationArtwork& artwork, const Device& device) {
  const double zoom = std::ceil(smallest_span_tile / artwork.tile_px());
  if (artwork.cells) {
    if (zoom == 1) return make_span_painter(artwork, device);
    if (zoom > 4) return make_sample_painter(artwork, device);
    return supersampled(artwork, static_cast<int>(zoom),
                        [&](const RotationArtwork& fine) { return make_span_painter(fine, device); });
  }
  // The smaller levels of a snapped view need no more than the picture.
  if (artwork.drawing.is_drawn_in_place && artwork.prototile.enlargement(artwork.pixels_per_unit()) > 1) {
    const auto make = [&](const RotationArtwork& each) { return make_svg_painter(each, device.context()); };
    // Duplicates would harden smooth edges.
    return artwork.shows_duplicates() ? supersampled(artwork, 2, make) : make(artwork);
  }
  // The pictures of large cells take long to make.
  if (!(device.context().is_hurried && artwork.tile_px() > 64) && suits_a_mosaic(artwork)) {
    if (auto painter = make_mosaic_painter(artwork, device)) return painter;
  }
  if (artwork.shows_duplicates()) return make_span_painter(artwork, device);
  return artwork.tile_px() < largest_stamp_tile(artwork.view.method) ? make_stamp_painter(artwork, device)
                                                                     : make_span_painter(artwork, device);
}

std::shared_ptr<const PixelSource> make_painter_of_view(const RotationArtwork& artwork, const Viewport& view,
                                                        const Device& device) {
  // A pane is then one launch.
  return painter_of_view(artwork, view, view.snap.value().pane,
                         [&](const RotationArtwork& own) { return make_rotation_painter(own, device); });
}

}  // namespace whorl::rotation
