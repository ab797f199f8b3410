#include "patterns/rotation/statistics/cell_listing.hpp"

#include "base/error.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/period_automaton.hpp"
#include "patterns/rotation/lattice/stack.hpp"
#include "patterns/rotation/lattice/tile.hpp"
#include "patterns/rotation/statistics/cell_graph.hpp"

namespace whorl::rotation {

CellLister::CellLister(Context context, const IndexTree& tree, int iterations)
    : context_(std::move(context)),
      tree_(tree),
      iterations_(iterations),
      cells_(tree.rules().layouts().size()) {
  const BlockRules& rules = tree.rules();
  for (std::size_t layout = 0; layout < cells_.size(); ++layout) {
    const auto top = tile_on_cell(rules, layout);
    if (!top) continue;
    const int facet = own_facet(rules.method(), lies_mirrored(rules, layout));
    cells_[layout] = {tree.covering(layout, facet), piece_of(rules.method(), *top, facet), top->rotation};
  }
}

void CellLister::fill(const BlockRange& window, CellTable& table) const {
  const BlockRules& rules = tree_.rules();
  const int top = rules.root_level(iterations_);
  const std::int64_t size = power(rules.side(), top);
  for (const auto& [block, layout] : rules.top_blocks(iterations_, top)) {
    if (reaches(window, block * size, size))
      list(window, table, layout, block * size, size, root_counts(rules, layout));
  }
}

void CellLister::list(const BlockRange& window, CellTable& table, LayoutId layout, LatticePoint corner,
                      std::int64_t size, const PlaceCounts& counts) const {
  const BlockRules& rules = tree_.rules();
  if (size == 1) {
    const std::size_t at =
        (corner.row - window.first.row) * table.columns + corner.column - window.first.column;
    table.depths[at] = static_cast<std::int64_t>(layers_of(counts, cells_[layout].covering)) - 1;
    table.pieces[at] = static_cast<std::int8_t>(cells_[layout].piece);
    table.rotations[at] = static_cast<std::int8_t>(cells_[layout].rotation);
    return;
  }
  if (size > 64 && size < 1024) context_.throw_if_stopped();
  const int side = rules.side();
  const std::int64_t step = side == 2 ? size / 2 : size / 3;
  for (int row = 0, part = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column, ++part) {
      const LatticePoint place = corner + LatticePoint{column, row} * step;
      if (reaches(window, place, step) && rules.part(layout, part) != empty_layout)
        list(window, table, rules.part(layout, part), place, step,
             tree_.in_part(layout * rules.part_count() + part, counts));
    }
  }
}

CellTable list_cells(const Context& context, const IndexTree& tree, int iterations, const BlockRange& window,
                     bool names_tiles, const CellRegion* region) {
  const std::int64_t most_cells = std::int64_t{1} << (names_tiles ? 22 : 28);
  const Int128 columns = std::max<Int128>(Int128{window.last.column} - window.first.column + 1, 0);
  const Int128 rows = std::max<Int128>(Int128{window.last.row} - window.first.row + 1, 0);
  if (columns * rows > most_cells || std::max(columns, rows) > most_cells) {
    fail(Fault::usage, "the window has {} x {} cells, and a table holds {}; take it in parts", columns, rows,
         most_cells);
  }
  const auto count = static_cast<std::size_t>(columns * rows);
  CellTable table{static_cast<std::int64_t>(columns), static_cast<std::int64_t>(rows),
                  std::vector<std::int64_t>(count, -1), std::vector<std::int8_t>(count, -1),
                  std::vector<std::int8_t>(count, -1)};
  const BlockRules& rules = tree.rules();
  if (count > 0) CellLister(context, tree, iterations).fill(window, table);
  for (std::int64_t at = 0; region != nullptr && at < std::ssize(table.depths); ++at) {
    if (region->holds(window.first + LatticePoint{at % table.columns, at / table.columns})) continue;
    table.depths[at] = -1;
    table.pieces[at] = table.rotations[at] = -1;
  }
  table.has_triangles = is_triangular(rules.method());
  table.starts_pointing_up = table.has_triangles && !is_mirrored(window.first);
  table.column_width = lattice_pitch(rules.method()).x;
  table.row_height = lattice_pitch(rules.method()).y;
  for (std::int64_t at = 0; names_tiles && at < std::ssize(table.depths); ++at) {
    if (at % 4096 == 0) context.throw_if_stopped();
    const LatticePoint block = window.first + LatticePoint{at % table.columns, at / table.columns};
    const Stack stack(tree, iterations, block, own_facet(rules.method(), is_mirrored(block)));
    table.indices.push_back(table.depths[at] < 0 ? "" : index_text(rules.method(), {stack.at(0).digits, {}}));
  }
  return table;
}

}  // namespace whorl::rotation
