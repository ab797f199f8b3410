#include "patterns/rotation/mesh/formats.hpp"

namespace whorl::rotation {

void write_x3d(TextSink& out, const Triangles& mesh, const std::string& texture_file,
               std::string_view record) {
  // The one address has no quotes of its own, which assimp 5.2 refuses.
  out.print(R"(<?xml version="1.0" encoding="UTF-8"?>
<X3D profile="Interchange" version="3.3">
<head><meta name="job" content='{}'/></head>
<Scene><Shape>
<Appearance><ImageTexture url="{}" repeatS="false" repeatT="false"/></Appearance>
<IndexedFaceSet solid="false" coordIndex=")",
            record, texture_file);
  for (const auto& [a, b, c] : mesh.corners) out.print("{} {} {} -1 ", a, b, c);
  out.print("\">\n<Coordinate point=\"");
  for (const auto& [x, y, z] : mesh.positions) out.print("{} {} {} ", x, y, z);
  out.print("\"/>\n<TextureCoordinate point=\"");
  for (const auto& [u, v] : mesh.texture_points) out.print("{:.6f} {:.6f} ", u, 1 - v);
  out.print("\"/>\n</IndexedFaceSet>\n</Shape></Scene>\n</X3D>\n");
}

}  // namespace whorl::rotation
