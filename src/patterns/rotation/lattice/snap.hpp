#pragma once

#include "image/shared_panes.hpp"
#include "patterns/rotation/lattice/block_rules.hpp"
#include "patterns/rotation/lattice/viewport.hpp"

namespace whorl::rotation {

/// The nearest view in which the blocks of some level are whole panes. Refuses a tile size that has none.
Viewport snapped(Viewport view);

/// How much higher a view's rows are than true ones.
double row_stretch(const Viewport& view);

/// A level of a snapped view, which goes on to the ends of its last panes.
Viewport level_of(const BlockRules& rules, Viewport view, const SharedPanes& panes, int level);

/// Finds the equal panes of a snapped view from its layouts. `layers` is how many tiles of a stack can show.
SharedPanes equal_panes(const BlockRules& rules, const Viewport& view, int layers);

/// The same for an endless view.
SharedPanes panes_of_whole_pattern(const BlockRules& rules, const Viewport& view, int layers);

}  // namespace whorl::rotation
