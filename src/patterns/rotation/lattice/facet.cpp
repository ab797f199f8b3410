#include "patterns/rotation/lattice/facet.hpp"

#include <algorithm>
#include <array>

namespace whorl::rotation {

int facet_at(Method method, Mask mask, bool mirrored, double u, double v) {
  if (!is_triangular(method)) return 0;
  if (mirrored) u = 1 - u;
  if (mask == Mask::shape) return u > v ? 1 : 0;
  const bool below_middle = 3 * v > 2 - u;
  if (u > v) return below_middle ? 3 : 3 * v > u ? 4 : 5;
  return !below_middle ? 0 : 3 * v < 2 + u ? 1 : 2;
}

std::vector<FacetRun> facets_along(double v) {
  std::array<double, 5> cuts = {v, 2 - 3 * v, 3 * v - 2, 3 * v, 1};
  for (double& u : cuts) u = std::clamp(u, 0.0, 1.0);
  std::sort(cuts.begin(), cuts.end());
  std::vector<FacetRun> runs;
  double start = 0;
  for (const double end : cuts) {
    if (end - start < 1e-12) continue;
    const int facet = facet_at(Method::five_way, Mask::none, false, (start + end) / 2, v);
    if (runs.empty() || runs.back().facet != facet) runs.push_back({facet, end});
    runs.back().end_u = start = end;
  }
  return runs;
}

Offset offset_in_tile(Method method, Placement tile, double u, double v) {
  const Offset pitch = lattice_pitch(method);
  const Offset on_screen{(u - static_cast<double>(tile.centre.column)) * pitch.x,
                         (v - static_cast<double>(tile.centre.row)) * pitch.y};
  return turned(method, on_screen, -tile.rotation);
}

std::uint32_t covered_facets(Method method, Mask mask, Placement tile) {
  constexpr std::array<Offset, max_facets> inside_each_facet = {
      {{0.2, 0.4}, {0.4, 0.7}, {0.3, 0.9}, {0.8, 0.6}, {0.6, 0.3}, {0.7, 0.1}}};
  const bool mirrored = is_mirrored(tile.centre);
  std::uint32_t facets = 0;
  for (const auto [across, v] : inside_each_facet) {
    const double u = mirrored ? 1 - across : across;
    if (tile_covers(method, mask, offset_in_tile(method, tile, u, v))) {
      facets |= 1U << facet_at(method, mask, mirrored, u, v);
    }
  }
  return facets;
}

}  // namespace whorl::rotation
