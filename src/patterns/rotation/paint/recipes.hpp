#pragma once

#include <cstdint>
#include <vector>

#include <array>
#include <span>
#include "patterns/rotation/lattice/block_grid.hpp"
#include "patterns/rotation/lattice/block_rules.hpp"
#include "patterns/rotation/paint/kernel_types.hpp"
#include "patterns/rotation/prototile/prototile.hpp"

namespace whorl::rotation {

/// Which of the kinds of recipe suits a prototile.
struct RecipeKind {
  int number = kernel::RECIPE_STEPS;
  /// The alpha, if it is even. Otherwise 0.
  double alpha = 0;
  /// The mean colour, from 0 to 1.
  std::array<float, 3> ink{};
  /// As in `Prototile`.
  float faintness = 1;

  /// `texels` has two words for each, as translucent kernels read them.
  static RecipeKind suiting(std::span<const std::uint32_t> texels, const Prototile& prototile, int iterations,
                            int bits);
};

/// Sums up translucent 5-way stacks for kernels/patterns/rotation/paint/recipes.cl.
///
/// The idea. A stack is a word of up to 2^60 letters over a few placements, which the host never spells out.
/// Each copy of a level is a short word in the copies below, so the stack is a small graph of concatenations.
///
/// If the prototile's alpha is even, the recipe is exact: the share of the background that shows, and each
/// placement's weight. If the prototile has nearly one colour, as an ink drawing has, order does not matter,
/// and the recipe is each placement's count. Otherwise it is a list of steps. The first four repeats of a
/// placement are a step each. Later ones are taken in groups of 2, 2, 4, 4, 8 and so on, each where its
/// middle repeat lies. That suffices because a repeat can only be seen if all before it were faint, and the
/// order of faint layers hardly matters.
///
/// The invariant. Placements first appear in their true order, and each one's groups add up to its true
/// count, or to so many that the faintest alpha has become opaque.
///
/// A worked case. A A B A A A B A A has seven of A. Its steps are A A B A A, then a group of two A, then B,
/// then the last A. Each step holds the ratio of its group to that placement's last one, here 1 1 1 1 1 2 1
/// and 1/2.
///
/// In words of 32 bits, a recipe is its count of tiles and the packed tiles. The weights or the counts
/// follow. Steps come after the count of their batches, and each batch has a mask of its steps for each tile,
/// then the steps.
class RecipeBook {
 public:
  /// The rules must outlive it.
  RecipeBook(const BlockRules& rules, int iterations, RecipeKind kind);

  /// Where the recipe for each facet of each block starts, row by row, and then the recipes.
  [[nodiscard]] std::vector<std::uint32_t> recipes_in(const BlockRange& range) const;

 private:
  const BlockRules& rules_;
  int iterations_;
  RecipeKind kind_;
  std::vector<std::uint32_t> tiles_;
  std::vector<std::uint32_t> words_;
};

}  // namespace whorl::rotation
