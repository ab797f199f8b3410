#pragma once

#include "patterns/rotation/lattice/block_grid.hpp"
#include "patterns/rotation/lattice/descent.hpp"
#include "patterns/rotation/lattice/viewport.hpp"

namespace whorl::rotation {

/// Smaller ones are painted from the levels above, which a repeat does not have.
constexpr double smallest_repeated_tile = 12;

/// One repeat of a mill's, made of a window of a pattern.
///
/// The idea. Tiles are centred on a lattice of short period. So take those that are centred in a window of
/// whole periods, keep their order, and wrap them round its edges. No tile is cut, every cell is covered as
/// often as before, and only cells along the rim can differ from the pattern. Blocks count from the last
/// pivot.
class Repeat {
 public:
  /// Adds the layouts of the rim to the rules. Each placement is laid once unless it `keeps_duplicates`.
  Repeat(BlockRules& rules, int iterations, const RepeatFrame& frame, bool keeps_duplicates);

  [[nodiscard]] std::vector<LayoutId> layouts_in(const BlockRange& range) const;
  /// The tiles that are centred on a corner.
  [[nodiscard]] double count_at(LatticePoint centre) const;
  [[nodiscard]] CopiesOver copies_over(const BlockRules& rules, LatticePoint block) const;
  /// Top first. It is empty if a placement has more duplicates than were followed.
  [[nodiscard]] std::vector<Placement> tiles_centred_in(const BlockRange& range) const;

  /// A tile, and how many later duplicates it stands for, itself included.
  struct Laid {
    Placement placement;
    std::uint64_t count = 1;
  };

 private:
  RepeatFrame frame_;
  /// Top first.
  std::vector<Laid> tiles_;
  /// By the frame's blocks: the numbers of the tiles that are centred on its corner, and its layout.
  std::vector<std::vector<int>> centred_;
  std::vector<LayoutId> layouts_;
};

/// The frame of that size whose tiles are nearest to `tile_px`, and least stretched. It has no corner yet.
RepeatFrame repeat_frame(Method method, PixelSize size, double tile_px, bool is_half_drop);

struct RepeatPlace {
  LatticePoint corner;
  /// The cells whose top tile is not the pattern's own.
  std::int64_t differing_cells = 0;
};

/// The best of the corners near the frame's own. Nothing if the pattern fills the frame at none.
std::optional<RepeatPlace> best_place(Method method, int iterations, const RepeatFrame& frame);

}  // namespace whorl::rotation
