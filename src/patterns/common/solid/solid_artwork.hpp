#pragma once

#include "patterns/common/motif/motif_artwork.hpp"
#include "patterns/common/solid/solid.hpp"

namespace whorl {

using TakeSolid = std::function<void(const PlacedSolid&)>;

/// Solids in a box whose front is the image. Lengths are in pixels, from its top left corner.
struct SolidArtwork {
  PixelSize size;
  std::vector<Solid> forms;
  /// Gives those whose centres lie in the box.
  std::function<void(const TakeSolid&)> list;
  /// About how many that are.
  double count = 0;
};

inline const Option dimensions_option{"dimensions",
                                      choice_value<int>({{"2", 2}, {"3", 3}}),
                                      "With 3, the image is a slice through solids",
                                      {.omits_default = true, .control = Control::starts_anew}};
inline const Option slice_option{"slice",
                                 number_value("Z", 0, 1),
                                 "Its depth, from the front to the back",
                                 {.usual = "0.5", .omits_default = true}};
inline const Option save_mesh_option{"save-mesh",
                                     path_value("FILE.glb"),
                                     "Write the solids as glTF too, or only that without -o",
                                     {.role = Role::run}};

inline Options solid_options() {
  return {dimensions_option, slice_option};
}

inline bool has_three_dimensions(OptionReader& options) {
  return options.get(dimensions_option) == 3;
}

using MakeSolids = std::function<SolidArtwork(const Context&)>;

/// Gives a plan --save-mesh, and a --save-points with z in place of its own. `make` may be slow.
void offer_solids(Plan& plan, const MakeSolids& make);

/// glTF with each form's triangles once, and a node for each solid. The image's longer side is one metre.
void write_solid_mesh(const Context& context, TextSink& out, const SolidArtwork& artwork, bool is_binary);

}  // namespace whorl
