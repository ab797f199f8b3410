#pragma once

#include "image/picture.hpp"
#include "image/region.hpp"
#include "job/settings.hpp"
#include "tiling/stochastic_tiling.hpp"

namespace whorl {

constexpr int most_tile_colours = 8;

/// How a picture holds a complete set of square tiles.
struct AtlasLayout {
  CompleteSet set;
  /// In pixels.
  int side = 0;
  int columns = 0;
  /// The tiles' indices, row by row.
  std::vector<int> order;

  static AtlasLayout packed(const CompleteSet& set, int side);

  /// By index.
  [[nodiscard]] std::vector<Region> tile_regions() const;
};

struct AtlasReading {
  AtlasLayout layout;
  /// --tiling, --colors and --layout.
  Settings settings;
  bool shows_seams = false;
};

/// What the settings leave open is chosen so that neighbouring tiles join best.
AtlasReading read_atlas(const Picture& picture, const Settings& settings);

/// The same tiles as a tile packing.
Picture repacked(const Picture& picture, const AtlasLayout& layout);

}  // namespace whorl
