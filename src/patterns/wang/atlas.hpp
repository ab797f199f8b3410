#pragma once

#include "base/context.hpp"
#include "image/palette.hpp"
#include "image/picture.hpp"
#include "image/region.hpp"
#include "job/option_reader.hpp"
#include "patterns/common/grid/grid_view.hpp"
#include "patterns/wang/tiling.hpp"

namespace whorl::wang {

enum class Tiling { unsaid, corner, wang, compact, scanline, ammann };
inline const Option tiling_option{"tiling",
                                  choice_value<Tiling>({{"auto", Tiling::unsaid},
                                                        {"corner", Tiling::corner},
                                                        {"wang", Tiling::wang},
                                                        {"compact", Tiling::compact},
                                                        {"scanline", Tiling::scanline},
                                                        {"ammann", Tiling::ammann}},
                                                       "KIND"),
                                  "The set",
                                  {.control = Control::starts_anew}};
inline const Option layout_option{
    "layout",
    text_value("ORDER"),
    "The order of an atlas's tiles: auto, packed, indexed, or their indices row by row",
    {.usual = "auto", .suggestions = {"auto", "packed", "indexed"}}};

/// How a picture holds a set of square tiles.
struct AtlasGrid {
  CompleteSet set;
  /// In pixels.
  int side = 0;
  int columns = 0;
  /// The tiles' indices, row by row.
  std::vector<int> order;
  /// Empty for the complete set.
  std::vector<TileColours> listed{};

  static AtlasGrid packed(const CompleteSet& set, int side);
  /// By index, in the smallest square that holds them, less its empty rows.
  static AtlasGrid listing(const ListedSet& set, int side);

  [[nodiscard]] TileColours colours_of(int index) const {
    return listed.empty() ? set.colours_of(index) : listed[index];
  }
  [[nodiscard]] Picture blank_atlas(bool is_deep) const;

  /// By index.
  [[nodiscard]] std::vector<Region> tile_regions() const;
};

struct AtlasReading {
  AtlasGrid grid;

  bool shows_seams = false;
};

/// What --tiling, --colors and --layout leave open is chosen so that neighbouring tiles join best.
AtlasReading read_atlas(const Picture& picture, OptionReader& options);

/// The same tiles as a tile packing, if the set is complete.
Picture repacked(const Picture& picture, const AtlasGrid& grid);

/// The colours' heights. From end to end of seven bands, eight colours would lie on the contours, which then
/// run along the tiles' edges.
enum class Levels { end_to_end, amid_bands };

/// The built-in set: a contour map, whose height at each corner or edge is that one's colour.
Picture contour_tiles(const Context& context, const AtlasGrid& grid, const Palette& palette, Levels levels);

/// Corner tiles made of a photograph, by the method of Ng et al. in Lagae (2007), §5.3. Each colour is a
/// patch around its corner, and a new patch covers the cross where a tile's four meet. The tiles' side is
/// even, and at most the photograph's.
Picture photo_tiles(const Context& context, const Picture& photo, const AtlasGrid& grid, std::int64_t seed);

/// The view must outlive the painter.
std::unique_ptr<PixelSource> make_texture_painter(const GridView& view, TileFinder tile_at,
                                                  const Picture& atlas, const AtlasGrid& grid,
                                                  const Device& device, bool is_crisp = false);

/// The nearest texel of the atlas.
Reference texture_reference(const GridView& view, const TileFinder& tile_at,
                            std::shared_ptr<const Picture> atlas, const AtlasGrid& grid);

}  // namespace whorl::wang
