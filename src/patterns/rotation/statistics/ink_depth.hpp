#pragma once

#include "base/context.hpp"
#include "job/option_values.hpp"
#include "patterns/rotation/statistics/cell_graph.hpp"
#include "whorl/analysis.hpp"

namespace whorl::rotation {

/// Those that name a prototile and place it in its tile.
Options ink_picture_options();

/// Finds how much of the graph's area lies under each count of layers of ink. Ink is where the prototile is
/// at least half opaque.
void measure_ink(const Context& context, const CellGraph& graph, const OptionValues& values,
                 Findings& findings);

}  // namespace whorl::rotation
