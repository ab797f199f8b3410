#pragma once

#include <functional>
#include "image/colour.hpp"
#include "patterns/rotation/lattice/index_tree.hpp"
#include "patterns/rotation/lattice/tile.hpp"

namespace whorl::rotation {

/// The tiles that cover one facet. Any of them is found at one step a level, however many there are.
class Stack {
 public:
  /// The block is counted from the last pivot. The tree must outlive the stack.
  Stack(const IndexTree& tree, int iterations, LatticePoint block, int facet);

  [[nodiscard]] std::uint64_t layers() const { return layers_; }

  [[nodiscard]] LayoutId layout() const { return layout_; }

  struct Layer {
    /// As in `Tile`.
    std::vector<std::uint8_t> digits;
    /// From the block.
    Placement placement;
  };
  /// 0 is the top, and `layer` is below `layers()`.
  [[nodiscard]] Layer at(std::uint64_t layer) const;

  /// All layers over each other, however many they are, given the colour of each placement.
  [[nodiscard]] Rgba composited(const std::function<Rgba(const Placement&)>& colour_of) const;

 private:
  const IndexTree& tree_;
  int iterations_;
  LayoutId root_ = empty_layout;
  LayoutId layout_ = empty_layout;
  /// By level: the entry of the parts table that leads down to it.
  std::vector<std::size_t> entries_;
  /// By level: how many of the stack's tiles one copy in each place has.
  std::vector<PlaceCounts> counts_;
  std::uint64_t layers_ = 0;
};

}  // namespace whorl::rotation
