#include "codec/gltf_file.hpp"
#include "patterns/rotation/mesh/formats.hpp"

namespace whorl::rotation {

void write_gltf(TextSink& out, const Triangles& mesh, std::string_view record, bool is_binary) {
  constexpr int clamp_to_edge = 33071;
  GltfFile gltf;
  const std::size_t positions = gltf.add_vectors(bytes_of(mesh.positions), 3);
  const std::size_t texture_points = gltf.add_vectors(bytes_of(mesh.texture_points), 2);
  gltf.add(
      "meshes",
      fmt::format(
          R"({{"primitives": [{{"attributes": {{"POSITION": {}, "TEXCOORD_0": {}}}, "indices": {}, "material": 0}}]}})",
          positions, texture_points, gltf.add_indices(bytes_of(mesh.corners))));
  gltf.add("nodes", R"({"name": "pattern", "mesh": 0})");
  gltf.add("images",
           fmt::format(R"({{"bufferView": {}, "mimeType": "image/png"}})", gltf.add_view(mesh.png)));
  gltf.add("samplers", fmt::format(R"({{"wrapS": {0}, "wrapT": {0}}})", clamp_to_edge));
  gltf.add("textures", R"({"source": 0, "sampler": 0})");
  gltf.add(
      "materials",
      fmt::format(R"({{"name": "prototile", "doubleSided": true, "alphaMode": "{}", )"
                  R"("pbrMetallicRoughness": {{"baseColorTexture": {{"index": 0}}, "metallicFactor": 0}}}})",
                  mesh.is_opaque ? "OPAQUE" : "BLEND"));
  std::move(gltf).write(out, is_binary, record);
}

}  // namespace whorl::rotation
