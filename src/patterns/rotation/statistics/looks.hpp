#pragma once

#include <string>

#include "patterns/rotation/statistics/cell_graph.hpp"

namespace whorl::rotation {

/// The looks of its blocks, row by row. Look 0 is a block with no cell.
using Patch = std::u16string;
using Look = Patch::value_type;

/// Nodes of a level have one look if they are the same from above. Then there are far fewer patches.
struct Looks {
  std::vector<Look> of_node;
  /// By look, those of its parts.
  std::vector<Patch> parts;
};

/// By level. `tiles` gets the top tile of each look of cell.
std::vector<Looks> looks_in(const CellGraph& graph, std::vector<Placement>& tiles);

}  // namespace whorl::rotation
