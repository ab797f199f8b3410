#pragma once

#include <optional>

#include "base/integer.hpp"
#include "patterns/rotation/lattice/block_grid.hpp"
#include "patterns/rotation/lattice/index_tree.hpp"
#include "patterns/rotation/statistics/cell_region.hpp"

namespace whorl::rotation {

/// Each placement of a top block occurs once.
PlaceCounts root_counts(const BlockRules& rules, LayoutId layout);

/// The covered cells of a window, as a tree of blocks in which equal ones are merged. Two blocks of a level
/// are equal when they have the same layout and the window cuts them alike, so there are few.
class CellGraph {
 public:
  struct Edge {
    /// Of the parts table.
    std::size_t entry = 0;
    /// On the level below.
    std::size_t node = 0;
  };

  struct Node {
    LayoutId layout = empty_layout;
    /// To the parts that have covered cells in the window.
    std::vector<Edge> edges;
    /// The covered cells in one such block, and how many such blocks there are.
    Uint128 cells = 0;
    Uint128 blocks = 0;
  };

  /// The tree is for Mask::shape, and must outlive the graph. A region takes the place of the window.
  CellGraph(const IndexTree& tree, int iterations, const BlockRange& window,
            const CellRegion* region = nullptr);

  [[nodiscard]] const IndexTree& tree() const { return tree_; }
  [[nodiscard]] int top_level() const { return static_cast<int>(levels_.size()) - 1; }
  /// Those of level 0 are cells.
  [[nodiscard]] const std::vector<Node>& nodes(int level) const { return levels_[level]; }
  /// The nodes of the top level, by their blocks, which are counted from the last pivot.
  [[nodiscard]] const std::map<LatticePoint, std::size_t>& tops() const { return tops_; }
  [[nodiscard]] LatticePoint place_of(const Edge& edge) const {
    const int side = tree_.rules().side();
    const auto part = static_cast<int>(edge.entry % tree_.rules().part_count());
    return {part % side, part / side};
  }
  [[nodiscard]] Uint128 cells() const;

  /// The facet of a block's own cell, and a bit for each place whose tile covers it.
  [[nodiscard]] int facet_of(LayoutId layout) const;
  [[nodiscard]] unsigned covering(LayoutId layout) const { return tree_.covering(layout, facet_of(layout)); }

  [[nodiscard]] PlaceCounts top_counts(const Node& node) const {
    return root_counts(tree_.rules(), node.layout);
  }

 private:
  /// Blocks of level 0, from a block's top left.
  using Cut = std::pair<LatticePoint, LatticePoint>;
  using Known = std::map<std::pair<LayoutId, Cut>, std::size_t>;

  /// Nothing unless the block at `corner` has covered cells inside the cut.
  std::optional<std::size_t> node_for(LayoutId layout, int level, LatticePoint corner, const Cut& cut,
                                      std::vector<Known>& known);

  std::optional<std::size_t> node_in(const CellRegion& region, LayoutId layout, int level,
                                     LatticePoint corner, std::vector<Known>& known,
                                     std::map<std::vector<std::size_t>, std::size_t>& on_rim);

  const IndexTree& tree_;
  std::vector<std::vector<Node>> levels_;
  std::map<LatticePoint, std::size_t> tops_;
};

/// A window that holds all of any pattern.
constexpr BlockRange all_cells = {{-(std::int64_t{1} << 62), -(std::int64_t{1} << 62)},
                                  {std::int64_t{1} << 62, std::int64_t{1} << 62}};

/// The sum of the counts whose bit is set in `places`.
std::uint64_t layers_of(const PlaceCounts& counts, unsigned places);

}  // namespace whorl::rotation
