#include "deliver/pen/area.hpp"

namespace whorl {

Bounds Bounds::placed(const Affine& to) const {
  Bounds all;
  for (int corner = 0; corner < 4 && !is_empty(); ++corner)
    all.add(to.applied_to({(corner % 2 == 0 ? low : high)[0], (corner < 2 ? low : high)[1]}));
  return all;
}

FilledArea::FilledArea(const std::vector<Polygon>& polygons, bool is_even_odd) : is_even_odd_(is_even_odd) {
  std::vector<Stretch> edges;
  for (const Polygon& polygon : polygons) {
    for (std::size_t at = 0; at < polygon.size(); ++at) {
      edges.push_back({polygon[at], polygon[(at + 1) % polygon.size()]});
      bounds_.add(polygon[at]);
    }
  }
  bands_.resize(1 + static_cast<std::size_t>(std::sqrt(edges.size())));
  for (const Stretch& edge : edges) {
    const auto [top, bottom] = std::minmax(edge[0][1], edge[1][1]);
    for (std::size_t band = band_of(top); band <= band_of(bottom); ++band) bands_[band].push_back(edge);
  }
}

std::size_t FilledArea::band_of(double y) const {
  const double share = (y - bounds_.low[1]) / (bounds_.high[1] - bounds_.low[1]);
  return share > 0 ? static_cast<std::size_t>(std::min(share, 1 - 1e-9) * static_cast<double>(bands_.size()))
                   : 0;
}

bool FilledArea::contains(const Spot& spot) const {
  int winding = 0;
  for (const auto& [from, to] : bands_[band_of(spot[1])]) {
    if ((from[1] > spot[1]) == (to[1] > spot[1])) continue;
    const bool is_left = (spot[1] - from[1]) * (to[0] - from[0]) > (spot[0] - from[0]) * (to[1] - from[1]);
    if (is_left == (to[1] > from[1])) winding += is_left ? 1 : -1;
  }
  return is_even_odd_ ? winding % 2 != 0 : winding != 0;
}

void FilledArea::add_crossings(const Stretch& line, std::vector<double>& shares) const {
  const auto [top, bottom] = std::minmax(line[0][1], line[1][1]);
  const Spot along{line[1][0] - line[0][0], line[1][1] - line[0][1]};
  for (std::size_t band = band_of(top), last = band_of(bottom); band <= last; ++band) {
    for (const auto& [from, to] : bands_[band]) {
      const Spot edge{to[0] - from[0], to[1] - from[1]};
      const Spot apart{from[0] - line[0][0], from[1] - line[0][1]};
      const double turn = along[0] * edge[1] - along[1] * edge[0];
      const double on_line = (apart[0] * edge[1] - apart[1] * edge[0]) / turn;
      if (!(std::abs(on_line - 0.5) <= 0.5)) continue;
      const double on_edge = (apart[0] * along[1] - apart[1] * along[0]) / turn;
      // A line that runs along the rim must also be cut where it leaves at a corner.
      if (on_line > 0 && on_line < 1 && std::abs(on_edge - 0.5) < 0.501) shares.push_back(on_line);
    }
  }
}

}  // namespace whorl
