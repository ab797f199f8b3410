#pragma once

#include <map>

#include "base/context.hpp"
#include "patterns/rotation/lattice/tile.hpp"
#include "patterns/rotation/lattice/viewport.hpp"
#include "patterns/rotation/prototile/prototile.hpp"

namespace whorl::rotation {

/// The top layers of the cells of a view. Positions are pattern units from the view's middle.
struct MeshWindow {
  /// One cell of one tile.
  struct Face {
    LatticePoint block;
    /// From the block.
    Placement tile;
    int layer = 0;
  };

  Viewport view;
  Prototile prototile;
  /// The block of the view's middle, from which `Face::block` is counted, and the middle's place in it.
  LatticePoint origin;
  Offset middle;
  std::vector<Face> faces;
  /// By their indices' digits, so top first. Centres are from `origin`.
  std::map<std::string, Placement> tiles;

  [[nodiscard]] Offset position_of(LatticePoint point) const;
};

/// Refuses a view with too many cells.
MeshWindow mesh_window(const Context& context, const Viewport& view, Prototile prototile, int layers);

}  // namespace whorl::rotation
