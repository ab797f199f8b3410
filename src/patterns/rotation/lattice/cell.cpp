#include "patterns/rotation/lattice/cell.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "base/integer.hpp"
#include "patterns/rotation/lattice/facet.hpp"

namespace whorl::rotation {

std::vector<LatticePoint> cell_corners(Method method, bool mirrored) {
  if (!is_triangular(method)) return {{0, 0}, {0, 1}, {1, 1}, {1, 0}};
  if (mirrored) return {{-1, 0}, {0, 1}, {1, 0}};
  return {{0, 0}, {-1, 1}, {1, 1}};
}

double cell_area(Method method) {
  const Offset pitch = lattice_pitch(method);
  return pitch.x * pitch.y;
}

int piece_of(Method method, Placement tile, int facet) {
  const double u = (facet == 0) == is_mirrored(tile.centre) ? 0.9 : 0.1;
  const Offset at = offset_in_tile(method, tile, u, 0.5);
  const double turns_from_top = std::atan2(at.x, -at.y) / (2 * std::numbers::pi);
  if (!is_triangular(method)) return static_cast<int>(floor_mod(std::lround(turns_from_top * 4 + 0.5), 4));
  const auto sector = static_cast<int>(floor_mod(std::lround(turns_from_top * 6), 6));
  const bool is_tip = -turned(Method::five_way, at, -sector).y > lattice_pitch(method).y;
  return is_tip ? sector + 6 : sector;
}

std::string piece_name(Method method, int piece) {
  constexpr std::array squares = {"NW", "NE", "SE", "SW"};
  constexpr std::array triangles = {"N", "NE", "SE", "S", "SW", "NW"};
  if (!is_triangular(method)) return squares.at(piece);
  return std::string(triangles.at(piece % 6)) + (piece >= 6 ? " tip" : "");
}

}  // namespace whorl::rotation
