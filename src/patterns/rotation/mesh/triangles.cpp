#include "patterns/rotation/mesh/triangles.hpp"

#include <algorithm>
#include <cmath>

#include "codec/image_writers.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/facet.hpp"

namespace whorl::rotation {
namespace {

/// With clear margins where the picture does not fill the box.
Picture padded(const Prototile& prototile) {
  const Picture& picture = prototile.picture;
  const auto margin = [](double half_box, double density, int side) {
    return std::max(static_cast<int>(std::ceil(half_box * density - side / 2.0 - 1e-6)), 0);
  };
  const int left = margin(prototile.half_box.x, prototile.density.x, picture.width);
  const int top = margin(prototile.half_box.y, prototile.density.y, picture.height);
  Picture result{picture.width + 2 * left, picture.height + 2 * top, {}};
  result.rgba.resize(std::size_t{4} * result.width * result.height);
  for (int y = 0; y < picture.height; ++y) {
    std::copy_n(picture.at(0, y), 4 * picture.width,
                &result.rgba[(static_cast<std::size_t>(y + top) * result.width + left) * 4]);
  }
  return result;
}

}  // namespace

Triangles triangles_of(const MeshWindow& window, double spacing) {
  const Method method = window.view.method;
  const Picture picture = padded(window.prototile);
  const Offset density = window.prototile.density;
  Triangles mesh{{}, {}, {}, encode_png(picture), window.prototile.opacity == Opacity::opaque};
  // Deepest first, for viewers that blend in the order of the file.
  std::vector<MeshWindow::Face> faces = window.faces;
  std::stable_sort(faces.begin(), faces.end(),
                   [](const auto& a, const auto& b) { return a.layer > b.layer; });
  for (const MeshWindow::Face& face : faces) {
    const auto first = static_cast<std::uint32_t>(mesh.positions.size());
    for (const LatticePoint corner : cell_corners(method, is_mirrored(window.origin + face.block))) {
      const Offset at = window.position_of(face.block + corner);
      const Offset in_tile = offset_in_tile(method, face.tile, static_cast<double>(corner.column),
                                            static_cast<double>(corner.row));
      mesh.positions.push_back(
          {static_cast<float>(at.x), static_cast<float>(-face.layer * spacing), static_cast<float>(at.y)});
      mesh.texture_points.push_back({static_cast<float>(0.5 + in_tile.x * density.x / picture.width),
                                     static_cast<float>(0.5 + in_tile.y * density.y / picture.height)});
    }
    for (std::uint32_t last = first + 2; last < mesh.positions.size(); ++last)
      mesh.corners.push_back({first, last - 1, last});
  }
  return mesh;
}

}  // namespace whorl::rotation
