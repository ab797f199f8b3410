#include "patterns/common/solid/solid_artwork.hpp"

#include <fmt/ranges.h>
#include <numeric>

#include "base/context.hpp"
#include "base/error.hpp"
#include "codec/gltf_file.hpp"
#include "image/light.hpp"

namespace whorl {
namespace {

constexpr double most_mesh_solids = 2000000;

struct Surface {
  std::vector<std::array<float, 3>> places;
  std::vector<std::array<float, 3>> normals;
  std::vector<std::uint32_t> corners;

  /// `point_at(u, v)` gives a place and its normal, where the way of u crossed with that of v points
  /// outwards.
  void add_grid(int columns, int rows, const std::function<std::array<Point3, 2>(double, double)>& point_at) {
    const auto first = static_cast<std::uint32_t>(places.size());
    const auto floats = [](Point3 point) {
      return std::array{static_cast<float>(point.x), static_cast<float>(point.y),
                        static_cast<float>(point.z)};
    };
    for (int row = 0; row <= rows; ++row) {
      for (int column = 0; column <= columns; ++column) {
        const auto [place, normal] = point_at(1.0 * column / columns, 1.0 * row / rows);
        places.push_back(floats(place));
        normals.push_back(floats(normal));
        const std::uint32_t at = first + row * (columns + 1) + column;
        const std::uint32_t below = at + columns + 1;
        if (row < rows && column < columns)
          corners.insert(corners.end(), {at, at + 1, below + 1, at, below + 1, below});
      }
    }
  }
};

Surface surface_of(const Solid& solid) {
  Surface surface;
  if (solid.kind == Solid::Kind::torus) {
    surface.add_grid(32, 12, [&](double u, double v) {
      const Point round = direction(360 * u);
      const Point tube = direction(360 * v);
      const Point3 normal{round.x * tube.x, round.y * tube.x, tube.y};
      return std::array{Point3{round.x, round.y, 0} * (1 - solid.tube) + normal * solid.tube, normal};
    });
    return surface;
  }
  // A sphere is a cube that is blown up.
  const bool is_cube = solid.kind == Solid::Kind::cube;
  for (int face = 0; face < 6; ++face) {
    surface.add_grid(is_cube ? 1 : 8, is_cube ? 1 : 8, [&](double u, double v) {
      const double side = face % 2 == 0 ? 1 : -1;
      Point3 normal;
      normal.*Point3::axes()[face / 2] = side;
      Point3 place = normal;
      place.*Point3::axes()[(face / 2 + 1) % 3] = (2 * u - 1) * side;
      place.*Point3::axes()[(face / 2 + 2) % 3] = 2 * v - 1;
      const Point3 outwards = place * (1 / length(place));
      return std::array{outwards, is_cube ? normal : outwards};
    });
  }
  return surface;
}

}  // namespace

void write_solid_mesh(const Context& context, TextSink& out, const SolidArtwork& artwork, bool is_binary) {
  if (artwork.count > most_mesh_solids)
    fail(Fault::usage, "the box has about {:.3g} solids, and a mesh may have {}; show fewer", artwork.count,
         most_mesh_solids);
  GltfFile gltf;
  std::vector<std::string> primitives;
  for (const Solid& form : artwork.forms) {
    const Surface surface = surface_of(form);
    const std::size_t places = gltf.add_vectors(bytes_of(surface.places), 3);
    const std::size_t normals = gltf.add_vectors(bytes_of(surface.normals), 3);
    primitives.push_back(fmt::format(R"("attributes": {{"POSITION": {}, "NORMAL": {}}}, "indices": {})",
                                     places, normals, gltf.add_indices(bytes_of(surface.corners))));
  }
  std::map<std::pair<int, Colour>, std::size_t> known;
  std::vector<std::string> nodes;
  artwork.list([&](const PlacedSolid& each) {
    context.throw_if_stopped();
    const auto [mesh, is_new] = known.try_emplace({each.form, each.colour}, known.size());
    if (is_new) {
      const Rgba light = LightCurve::srgb()->in_light(each.colour);
      gltf.add(
          "materials",
          fmt::format(
              R"({{"pbrMetallicRoughness": {{"baseColorFactor": [{}, {}, {}, 1], "metallicFactor": 0, "roughnessFactor": 0.5}}}})",
              light.red, light.green, light.blue));
      gltf.add("meshes", fmt::format(R"({{"primitives": [{{{}, "material": {}}}]}})", primitives[each.form],
                                     mesh->second));
    }
    const auto& [vector, scalar] = each.turn;
    nodes.push_back(fmt::format(
        R"({{"mesh": {0}, "translation": [{1:.9g}, {2:.9g}, {3:.9g}], "rotation": [{4:.7g}, {5:.7g}, {6:.7g}, {7:.7g}], "scale": [{8:.7g}, {8:.7g}, {8:.7g}]}})",
        mesh->second, each.centre.x, each.centre.y, each.centre.z, vector.x, vector.y, vector.z, scalar,
        each.radius));
  });
  if (nodes.empty()) fail(Fault::usage, "no solid lies in the image's box, so there is no mesh; show more");
  // The root's half turn about x makes y run up and z towards the viewer, as glTF has them.
  std::vector<std::size_t> children(nodes.size());
  std::iota(children.begin(), children.end(), 1);
  gltf.add(
      "nodes",
      fmt::format(
          R"({{"name": "pattern", "rotation": [1, 0, 0, 0], "scale": [{0}, {0}, {0}], "children": [{1}]}})",
          1 / static_cast<double>(std::max(artwork.size.width, artwork.size.height)),
          fmt::join(children, ", ")));
  for (const std::string& node : nodes) gltf.add("nodes", node);
  std::move(gltf).write(out, is_binary);
}

}  // namespace whorl
