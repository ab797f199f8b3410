#include "rotation/rotation_painter.hpp"

#include <cmath>

#include "image/reduced_source.hpp"
#include "rotation/span_painter.hpp"
#include "rotation/stack_painters.hpp"
#include "rotation/stamp_painter.hpp"

namespace whorl {
namespace {

/// A span's edge pixels take in colour from past the edge. In smaller tiles that shows, and stamps are truer.
double largest_stamp_tile(Method method) {
  return method == Method::two_way ? 24 : 16;
}

bool can_afford(const RotationPattern& pattern, double zoom) {
  constexpr double affordable_samples = 1 << 26;
  return zoom <= 2 ||
         (zoom <= 64 && zoom * zoom * static_cast<double>(pattern.shape.size.area()) <= affordable_samples);
}

std::unique_ptr<PixelSource> make_supersampled_painter(const RotationPattern& pattern, const Device& device,
                                                       int zoom) {
  struct Fine {
    RotationPattern pattern;
    std::unique_ptr<Painter> painter;
  };
  const auto fine = std::make_shared<Fine>(Fine{pattern, nullptr});
  Viewport& view = fine->pattern.view;
  view.zoom = zoom;
  view.width = (view.width + 2) * zoom;
  view.height = (view.height + 2) * zoom;
  fine->pattern.shape = {
      {view.width, view.height}, pattern.shape.channels, {view.width, 128}, pattern.shape.bits};
  fine->painter = make_span_painter(fine->pattern, device);
  return make_reduced_source({fine, fine->painter.get()}, pattern.shape, zoom, pattern.filter());
}

}  // namespace

std::unique_ptr<PixelSource> make_rotation_painter(const RotationPattern& pattern, const Device& device) {
  const double zoom = std::ceil(smallest_span_tile / pattern.tile_px());
  if (pattern.cells && zoom > 4) return make_sample_painter(pattern, device);
  // Stamps know nothing of single layers, and can only estimate how often a placement repeats.
  if (pattern.cells || pattern.shows_repeats()) {
    if (zoom == 1) return make_span_painter(pattern, device);
    if (pattern.cells || can_afford(pattern, zoom))
      return make_supersampled_painter(pattern, device, static_cast<int>(zoom));
  }
  return pattern.tile_px() < largest_stamp_tile(pattern.view.method) ? make_stamp_painter(pattern, device)
                                                                     : make_span_painter(pattern, device);
}

}  // namespace whorl
