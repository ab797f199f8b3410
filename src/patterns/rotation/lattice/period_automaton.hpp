#pragma once

#include <optional>

#include "patterns/rotation/lattice/block_rules.hpp"

namespace whorl::rotation {

/// Tells which cells repeat, from the last digits of their positions.
///
/// The idea. Take the period side^k. The cells at multiples of it from one cell lie in the same place of
/// their blocks of level k, and the last k digits of a position name that place. Inside a pattern, such a
/// block has one of a few layouts, all of which occur. So the cell repeats if all those layouts show the same
/// tile in that place. On the triangular lattices only blocks that lie the same way count.
///
/// The invariant. After k digits, a state stands for the tile that each inside layout of level k shows in
/// that place. A further digit picks a part of each layout, and so another state. Few states occur.
///
/// A worked case. In 3-way, no state after one digit has the same tile for all layouts. After two digits, 4
/// of the 16 places lead to such a state, so a quarter of the cells have period 4.
class PeriodAutomaton {
 public:
  using State = std::uint32_t;
  /// Before any digit.
  static constexpr State start = 0;

  /// The rules are for Mask::shape.
  explicit PeriodAutomaton(const BlockRules& rules);

  [[nodiscard]] State state_count() const { return tiles_.size(); }
  /// `part` is the next digit of row and column, as `BlockRules::part` counts them.
  [[nodiscard]] State next(State state, int part) const { return next_[state * part_count_ + part]; }
  /// The tile that repeats, given which way the block of the level that was reached lies.
  [[nodiscard]] const std::optional<Placement>& repeated(State state, bool mirrored) const {
    return tiles_[state][mirrored ? 1 : 0];
  }

 private:
  int part_count_;
  std::vector<State> next_;
  std::vector<std::array<std::optional<Placement>, 2>> tiles_;
};

/// Whether the block of a layout that has placements is a mirror image. A square one never is.
bool lies_mirrored(const BlockRules& rules, LayoutId layout);

/// The top tile on the own cell of a block of level 0.
std::optional<Placement> tile_on_cell(const BlockRules& rules, LayoutId layout);

/// Those that occur in every large block inside a pattern.
std::vector<LayoutId> inside_layouts(const BlockRules& rules);

}  // namespace whorl::rotation
