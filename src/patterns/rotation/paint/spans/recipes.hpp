#pragma once

#include <functional>

#include "patterns/rotation/lattice/index_tree.hpp"
#include "patterns/rotation/paint/spans/span_painter.hpp"

namespace whorl::rotation {

/// Sums up stacks for kernels/patterns/rotation/paint/spans/composite.cl.
///
/// A 5-way stack is a word of up to 2^60 letters over a few placements. A recipe spells out its start, and
/// counts the rest. Each placement is among the top layers, even if it first appears later, so that solid
/// parts keep their order.
class RecipeBook {
 public:
  /// The artwork must outlive it.
  explicit RecipeBook(const RotationArtwork& artwork);

  /// Gets a placement whose centre counts from the last pivot, and gives where its pages lie.
  using Place = std::function<kernel::Ingredient(const Placement&)>;

  /// Where the recipe for each facet of each block starts, row by row, and then the recipes.
  [[nodiscard]] std::vector<std::uint32_t> recipes_in(const BlockRange& range, const Place& place) const;

 private:
  const RotationArtwork& artwork_;
  std::optional<IndexTree> tree_;
  /// By layout, then facet: the tiles that cover it, each as the bits of the places that show it.
  std::vector<std::vector<unsigned>> covering_;
};

}  // namespace whorl::rotation
