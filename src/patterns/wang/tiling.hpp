#pragma once

#include <functional>
#include <vector>

#include "base/text_sink.hpp"
#include "patterns/common/grid/grid_view.hpp"
#include "patterns/common/grid/stochastic_tiling.hpp"

namespace whorl::wang {

/// The index of the tile that lies so many tiles right of the view's middle one, and below it. Many threads
/// call it at once.
using TileFinder = std::function<int(std::int64_t across, std::int64_t down)>;

/// A set that has only some tiles over its colours, with its own way to lay them.
struct ListedSet {
  TileKind kind = TileKind::wang;
  int colours = 2;
  /// In order. A tile's index is its place here.
  std::vector<TileColours> tiles;
  /// It may be slow.
  std::function<TileFinder(const Context&, const GridView&)> lay;
  bool can_wrap = false;
  /// If it cannot be laid everywhere, this refuses a view.
  void (*require_reach)(const GridView&) = nullptr;
};

int index_in(const std::vector<TileColours>& tiles, const TileColours& tile);

TileFinder lay_complete_set(const GridView& view);

/// C^3 Wang tiles, whose edges have the sums of their ends' colours (Lagae, §3.3.2.2).
ListedSet compact_set(int colours);

/// 2 C^2 Wang tiles, two for each north and west, of which chance picks one (Cohen et al., in Lagae, §3.2.1).
ListedSet scanline_set(int colours);

/// Lagae's ways to make corner tiles of Wang tiles (2007, §8.3).
enum class Construction { none, diagonal, horizontal, vertical, rotation, subdivision };

/// Robert Ammann's 16 Wang tiles, which tile the plane but never periodically, or corner tiles made of them.
ListedSet ammann_set(Construction construction);

/// GLSL functions that sample the tiling from its set's tile packing (Lagae, §5.4).
void write_shader(TextSink& out, const StochasticTiling& tiling);

/// The indices of all tiles, row by row in a square, such that every neighbour fits, also across the square's
/// own edges. Lagae (2007, §5.5) searched for those of corner tiles; these are constructed.
std::vector<int> tile_packing(const CompleteSet& set);

}  // namespace whorl::wang
