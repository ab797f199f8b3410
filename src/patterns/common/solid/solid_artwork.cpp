#include "patterns/common/solid/solid_artwork.hpp"

namespace whorl {

namespace {

void write_solids(TextSink& out, const SolidArtwork& artwork) {
  out.print("x,y,z,radius,qx,qy,qz,qw,motif,color\n");
  artwork.list([&](const PlacedSolid& each) {
    const auto& [vector, scalar] = each.turn;
    out.print("{},{},{},{},{},{},{},{},{},{}\n", each.centre.x, each.centre.y, each.centre.z, each.radius,
              vector.x, vector.y, vector.z, scalar, each.form, format_background(each.colour));
  });
}

}  // namespace

void offer_solids(Plan& plan, const MakeSolids& make) {
  plan.exports = {{save_points_option.name, ".csv",
                   [make](const Context& context, TextSink& out) { write_solids(out, make(context)); }}};
  for (const bool is_binary : {true, false}) {
    plan.exports.push_back(
        {save_mesh_option.name, is_binary ? ".glb" : ".gltf", [=](const Context& context, TextSink& out) {
           write_solid_mesh(context, out, make(context), is_binary);
         }});
  }
}

}  // namespace whorl
