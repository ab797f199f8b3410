// The 3-way substitution tiling. Frettlöh and Hofstetter (2015) showed that the visible pattern lies in one.

#include "patterns/rotation/lattice/block_rules.hpp"

namespace whorl::rotation {
namespace {

enum Quarter { nw, ne, se, sw };

/// A quarter of the prototile, and its quarter turns.
struct Cell {
  Quarter quarter;
  int rotation;
};

/// Top left, top right, bottom left and bottom right.
using Square = std::array<Cell, 4>;

/// What each unturned quarter becomes.
constexpr std::array<Square, 4> rule = {{{{{se, 3}, {sw, 1}, {nw, 0}, {ne, 0}}},
                                         {{{nw, 1}, {ne, 3}, {ne, 1}, {sw, 2}}},
                                         {{{ne, 2}, {nw, 2}, {sw, 3}, {ne, 0}}},
                                         {{{sw, 0}, {se, 0}, {ne, 1}, {nw, 3}}}}};
constexpr Square seed = {{{sw, 2}, {sw, 3}, {nw, 2}, {sw, 0}}};

/// The parts of a square, clockwise from the top left.
constexpr std::array<int, 4> parts_clockwise = {0, 1, 3, 2};

/// The tile that shows this cell in a block. Its centre is the corner opposite the turned quarter.
Placement tile_showing(Cell cell) {
  const int corner = parts_clockwise[(cell.quarter + cell.rotation + 2) % 4];
  return {{corner % 2, corner / 2}, cell.rotation % 4};
}

}  // namespace

BlockRules BlockRules::substitution() {
  BlockRules rules(Method::three_way, Mask::shape);
  for (const Quarter quarter : {nw, ne, se, sw}) {
    for (int rotation = 0; rotation < 4; ++rotation) {
      const Placement whole = tile_showing({quarter, rotation});
      rules.facets_[whole] = 1;
      for (int place = 0; place < 4; ++place) {
        const Cell cell = rule[quarter][parts_clockwise[place]];
        rules.expansions_[whole][parts_clockwise[(place + rotation) % 4]] = {
            {tile_showing({cell.quarter, cell.rotation + rotation}), 0}};
      }
    }
  }
  Grid roots;
  for (int part = 0; part < 4; ++part)
    roots[{part % 2 - 1, part / 2 - 1}] = rules.intern({tile_showing(seed[part])});
  rules.top_grids_[0] = {roots};
  rules.close_tables();
  return rules;
}

}  // namespace whorl::rotation
