#include "patterns/rotation/paint/painters.hpp"

#include <cmath>

#include "image/mapped_source.hpp"

namespace whorl::rotation {
namespace {

/// A span's edge pixels take in colour from past the edge. In smaller tiles that shows, and stamps are truer.
double largest_stamp_tile(Method method) {
  return method == Method::two_way ? 24 : 16;
}

bool can_afford(const RotationArtwork& artwork, double zoom) {
  constexpr double affordable_samples = 1 << 26;
  return zoom <= 2 ||
         (zoom <= 64 && zoom * zoom * static_cast<double>(artwork.shape.size.area()) <= affordable_samples);
}

std::unique_ptr<PixelSource> make_supersampled_painter(const RotationArtwork& artwork, const Device& device,
                                                       int zoom) {
  struct Fine {
    RotationArtwork artwork;
    std::unique_ptr<Painter> painter;
  };
  const auto fine = std::make_shared<Fine>(Fine{artwork, nullptr});
  Viewport& view = fine->artwork.view;
  view.zoom = zoom;
  view.width = (view.width + 2) * zoom;
  view.height = (view.height + 2) * zoom;
  fine->artwork.shape = {
      {view.width, view.height}, artwork.shape.channels, {view.width, 128}, artwork.shape.bits};
  fine->painter = make_span_painter(fine->artwork, device);
  return make_reduced_source({fine, fine->painter.get()}, artwork.shape, zoom, artwork.filter());
}

}  // namespace

std::unique_ptr<PixelSource> make_rotation_painter(const RotationArtwork& artwork, const Device& device) {
  const double zoom = std::ceil(smallest_span_tile / artwork.tile_px());
  if (artwork.cells && zoom > 4) return make_sample_painter(artwork, device);
  // Stamps know nothing of single layers, and can only estimate how often a placement repeats.
  if (artwork.cells || artwork.shows_repeats()) {
    if (zoom == 1) return make_span_painter(artwork, device);
    if (artwork.cells || can_afford(artwork, zoom))
      return make_supersampled_painter(artwork, device, static_cast<int>(zoom));
  }
  return artwork.tile_px() < largest_stamp_tile(artwork.view.method) ? make_stamp_painter(artwork, device)
                                                                     : make_span_painter(artwork, device);
}

}  // namespace whorl::rotation
