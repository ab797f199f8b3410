#pragma once

#include "job/option_values.hpp"
#include "patterns/rotation/lattice/block_grid.hpp"

namespace whorl::rotation {

struct StatsWindow {
  BlockRange cells;
  /// X0, Y0, X1 and Y1, with which --window names the same cells.
  std::vector<std::string> edges;
};

/// Those that name a window as `whorl render` does.
Options window_view_options();

/// Nothing for the whole pattern. Each iteration of a range gets the window of the `last`.
std::optional<StatsWindow> read_window(const OptionValues& values, const BlockRules& rules, int iterations,
                                       int last);

}  // namespace whorl::rotation
