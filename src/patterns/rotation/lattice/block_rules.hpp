#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "patterns/rotation/lattice/method.hpp"

namespace whorl::rotation {

/// The copies of an earlier pattern that can reach a block, top first, each placement once, relative to
/// the block's top left corner. At level 0 the copies are tiles.
using Layout = std::vector<Placement>;
using LayoutId = std::uint16_t;
constexpr LayoutId empty_layout = 0;
/// No layout has more placements.
constexpr int max_places = 9;

/// One of the copies of a level that make the level above. Their numbers count from the top.
struct Copy {
  Placement placement;
  int number = 0;
};

/// Which placements a layout keeps. An opaque tile hides all later ones with the same centre.
enum class Layers { visible, all };

/// The index tree with its branches merged, as a finite table.
///
/// The idea. Cut the plane into blocks, where one of level k + 1 is `side` x `side` blocks of level k. The
/// pattern is made of copies of the pattern of k levels, and only a few of them can reach any one block of
/// level k. Their list is the block's layout. Measured in blocks, one level's copies split into the next
/// level's in the same way on every level. So a block's layout decides the layouts of its parts whatever the
/// level, and only finitely many layouts occur. Finding what lies anywhere takes one look-up a level.
///
/// The invariant. A layout lists every placement that can cover a part of its block, in the order in which
/// each first appears from the top. It may list some that cover nothing. `parts()` has `part_count()` entries
/// for every layout, so a descent never leaves the table.
///
/// A worked case. Take the 3-way pattern of one iteration. At level 1 it is a single copy, centred on the
/// last pivot. The block below and right of that pivot has the pivot as its top left corner, so its layout is
/// one placement: centre (0, 0), not turned. One level down, that copy becomes four tiles, centred at (-1,
/// 0), (0, -1), (1, 0) and (0, 1) from the pivot, and turned 0, 1, 2 and 3 times. The last two reach the
/// block's top left part. That part's layout therefore has (1, 0) turned twice on top of (0, 1) turned three
/// times.
class BlockRules {
 public:
  /// Levels above a pattern's root, in which it shrinks into a corner of a block.
  static constexpr int levels_above_root = 100;

  BlockRules(Method method, Mask mask, Layers layers);

  /// The 3-way substitution tiling, in which a level is a step and each cell shows one tile.
  static BlockRules substitution();

  [[nodiscard]] Method method() const { return method_; }
  [[nodiscard]] Mask mask() const { return mask_; }
  /// 2, or 3 for 2-way, whose levels are two iterations each.
  [[nodiscard]] int side() const { return side_; }
  [[nodiscard]] int iterations_per_level() const { return iterations_per_level_; }
  [[nodiscard]] int part_count() const { return side_ * side_; }
  [[nodiscard]] const std::vector<Layout>& layouts() const { return layouts_; }
  /// The layouts of the parts, row by row, of layout 0, then of layout 1, and so on.
  [[nodiscard]] const std::vector<LayoutId>& parts() const { return parts_; }
  [[nodiscard]] LayoutId part(std::size_t layout, int index) const {
    return parts_[layout * part_count() + index];
  }

  /// What one placement of a block becomes in one of its parts, top first.
  [[nodiscard]] const std::vector<Copy>& expand(Placement placement, int part) const;

  /// A bit for each facet of the block that a tile with this placement covers.
  [[nodiscard]] std::uint32_t covered_facets(Placement tile) const { return facets_.at(tile); }

  /// Those of a layout's tiles that cover a facet, top first.
  [[nodiscard]] Layout tiles_on(std::size_t layout, int facet) const {
    Layout tiles = layouts_[layout];
    std::erase_if(tiles, [&](Placement tile) { return (covered_facets(tile) >> facet & 1) == 0; });
    return tiles;
  }

  /// The layout that has these tiles, top first, as far as they can show. If it is new, it serves only level
  /// 0.
  LayoutId with_tiles(const Layout& tiles);

  /// The level at which the pattern is a single copy, or three for an odd 2-way count.
  [[nodiscard]] int root_level(int iterations) const { return iterations / iterations_per_level_; }

  /// The blocks that are not empty at a level at or above the root. The last pivot is their origin.
  [[nodiscard]] const std::map<LatticePoint, LayoutId>& top_blocks(int iterations, int level) const;

 private:
  using Grid = std::map<LatticePoint, LayoutId>;

  /// With no layout but the empty one.
  BlockRules(Method method, Mask mask);

  /// Adds all that follows from the roots.
  void close_tables();
  [[nodiscard]] Layout copies_in(Placement whole, int iterations) const;
  [[nodiscard]] LatticePoint part_corner(int index) const { return {index % side_, index / side_}; }
  [[nodiscard]] std::set<Placement> placements_in_reach() const;
  void tabulate_expansions(const std::set<Placement>& in_reach);
  void append(Layout& layout, Placement placement) const;
  LayoutId intern(const Layout& layout);
  Grid root_grid(int iterations, const std::set<Placement>& in_reach);
  Grid coarser_grid(const Grid& grid);

  Method method_;
  Mask mask_;
  Layers layers_ = Layers::all;
  int side_;
  int iterations_per_level_;
  std::map<Placement, std::array<std::vector<Copy>, 9>> expansions_;
  std::map<Placement, std::uint32_t> facets_;
  std::map<Layout, LayoutId> ids_;
  std::vector<Layout> layouts_;
  std::vector<LayoutId> parts_;
  /// By the iterations left over at the root, then by the height above it.
  std::vector<std::vector<Grid>> top_grids_;
};

}  // namespace whorl::rotation
