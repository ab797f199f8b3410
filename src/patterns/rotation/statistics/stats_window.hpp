#pragma once

#include "job/option_values.hpp"
#include "patterns/rotation/statistics/asked_pattern.hpp"
#include "patterns/rotation/statistics/cell_region.hpp"

namespace whorl::rotation {

struct StatsWindow {
  BlockRange cells;
  /// X0, Y0, X1 and Y1, with which --window names the same cells.
  std::vector<std::string> edges;
  /// If it is a disc or a polygon, whose bounds those two are.
  std::optional<CellRegion> region{};
};

inline const Option disc_option{"disc", text_value("X,Y,R"), "Or those in this disc", {.role = Role::view}};
inline const Option polygon_option{
    "polygon", text_value("X,Y,X,Y,..."), "Or those in this polygon", {.role = Role::view}};

/// A rectangle that holds all of a pattern.
StatsWindow window_around(const AskedPattern& pattern, int iterations);

/// Those that name a window as `whorl render` does.
Options window_view_options();

/// Nothing for the whole pattern. Each iteration of a range gets the window of the `last`.
std::optional<StatsWindow> read_window(const OptionValues& values, const AskedPattern& pattern,
                                       int iterations, int last);

}  // namespace whorl::rotation
