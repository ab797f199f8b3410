#pragma once

#include "patterns/common/grid/grid_view.hpp"
#include "patterns/common/motif/spread.hpp"
#include "patterns/common/shared_options.hpp"
#include "patterns/common/solid/solid_artwork.hpp"
#include "patterns/scatter/poisson_tiles.hpp"

namespace whorl::scatter {

inline const Option density_option{
    "density",
    number_value("S", 0.01, 1e14),
    "Motifs in a square or cube of the image's shorter side",
    {.usually = "300 or 3000", .role = Role::view, .stands_for = tile_px_option.name}};
inline const Option motif_size_option{"motif-size",
                                      text_value("R", 0, 5),
                                      "A share of the room that each motif has, varied as --orientation is",
                                      {.usual = "0.9"}};
inline const Option aspect_option{"aspect",
                                  text_value("A", 0.05, 20),
                                  "A motif's width to its height, varied in the same way",
                                  {.usual = "1"}};
// Released identities leave these defaults out.
inline const Option set_colours_option = colours_option.omitted_at("4");
inline const Option points_option{
    "points", integer_value("N", 32, 4096), "Points in each tile", {.usual = "256"}};
inline const Option radius_option{"radius",
                                  number_value("RHO", 0.1, 0.85),
                                  "The points' relative radius",
                                  {.usual = "0.75", .omits_default = true}};
inline const Option tile_set_option{"tile-set",
                                    path_value("FILE.csv"),
                                    "Poisson disk tiles from --save-tiles, in place of new ones",
                                    {.role = Role::input}};

inline const Option tile_kind_option{"tile-kind",
                                     choice_value<PoissonKind>({{"corner", PoissonKind::corner},
                                                                {"edge", PoissonKind::edge},
                                                                {"template", PoissonKind::one_template}},
                                                               "KIND"),
                                     "What neighbours share",
                                     {.omits_default = true}};

/// The file of a tile set: the user's own, or one that is built when it is first needed.
struct TileSetFile {
  std::string name;
  std::shared_ptr<const Bytes> saved{};
  std::shared_ptr<Groundwork> groundwork{};

  /// That of --tile-set, which the job keeps.
  static TileSetFile given(OptionReader& options);
  static TileSetFile built(std::string key, Groundwork::Make build);
  [[nodiscard]] std::shared_ptr<const Bytes> contents(const Context& context) const {
    return saved ? saved : groundwork->result(context);
  }
};

/// For tiles of `count` points in that many dimensions.
GridView view_of_scatter(OptionReader& options, const CompleteSet& set, int count, int dimensions);

/// Scatter in three dimensions, in a box that is as deep as the image's shorter side.
Plan plan_spheres(OptionReader& options);

}  // namespace whorl::scatter
