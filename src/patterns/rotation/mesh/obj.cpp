#include "patterns/rotation/mesh/formats.hpp"

namespace whorl::rotation {

void write_obj(TextSink& out, const Triangles& mesh, const std::string& material_file,
               std::string_view record) {
  out.print("# {}\nmtllib {}\no pattern\n", record, material_file);
  for (const auto& [x, y, z] : mesh.positions) out.print("v {} {} {}\n", x, y, z);
  for (const auto& [u, v] : mesh.texture_points) out.print("vt {:.6f} {:.6f}\n", u, 1 - v);
  out.print("vn 0 1 0\nusemtl prototile\n");
  for (const auto& [a, b, c] : mesh.corners)
    out.print("f {0}/{0}/1 {1}/{1}/1 {2}/{2}/1\n", a + 1, b + 1, c + 1);
}

void write_mtl(TextSink& out, const Triangles& mesh, const std::string& texture_file) {
  out.print("newmtl prototile\nKd 1 1 1\nKs 0 0 0\nillum 1\nmap_Kd {}\n", texture_file);
  if (!mesh.is_opaque) out.print("map_d {}\n", texture_file);
}

}  // namespace whorl::rotation
