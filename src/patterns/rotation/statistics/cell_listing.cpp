#include "patterns/rotation/statistics/depth_survey.hpp"

#include "base/error.hpp"
#include "patterns/rotation/lattice/cell.hpp"
#include "patterns/rotation/lattice/facet.hpp"
#include "patterns/rotation/lattice/period_automaton.hpp"
#include "patterns/rotation/lattice/stack.hpp"
#include "patterns/rotation/lattice/tile.hpp"
#include "patterns/rotation/statistics/cell_graph.hpp"

namespace whorl::rotation {
namespace {

class CellLister {
 public:
  CellLister(const Context& context, const IndexTree& tree, const BlockRange& window, CellTable& table)
      : context_(context),
        tree_(tree),
        window_(window),
        table_(table),
        cells_(tree.rules().layouts().size()) {
    const BlockRules& rules = tree.rules();
    for (std::size_t layout = 0; layout < cells_.size(); ++layout) {
      const auto top = tile_on_cell(rules, layout);
      if (!top) continue;
      const int facet = own_facet(rules.method(), lies_mirrored(rules, layout));
      cells_[layout] = {tree.covering(layout, facet), piece_of(rules.method(), *top, facet), top->rotation};
    }
  }

  /// The block has `size` cells along a side.
  void list(LayoutId layout, LatticePoint corner, std::int64_t size, const PlaceCounts& counts) {
    const BlockRules& rules = tree_.rules();
    if (size == 1) {
      const std::size_t at =
          (corner.row - window_.first.row) * table_.columns + corner.column - window_.first.column;
      table_.depths[at] = static_cast<std::int64_t>(layers_of(counts, cells_[layout].covering)) - 1;
      table_.pieces[at] = static_cast<std::int8_t>(cells_[layout].piece);
      table_.rotations[at] = static_cast<std::int8_t>(cells_[layout].rotation);
      return;
    }
    if (size > 64) context_.throw_if_stopped();
    const std::int64_t step = size / rules.side();
    for (int part = 0; part < rules.part_count(); ++part) {
      const LatticePoint place = corner + LatticePoint{part % rules.side(), part / rules.side()} * step;
      if (rules.part(layout, part) != empty_layout && reaches(place, step))
        list(rules.part(layout, part), place, step,
             tree_.in_part(layout * rules.part_count() + part, counts));
    }
  }

  [[nodiscard]] bool reaches(LatticePoint corner, std::int64_t size) const {
    return corner.column <= window_.last.column && corner.column + size > window_.first.column &&
           corner.row <= window_.last.row && corner.row + size > window_.first.row;
  }

 private:
  struct Cell {
    unsigned covering = 0;
    int piece = -1;
    int rotation = -1;
  };

  const Context& context_;
  const IndexTree& tree_;
  BlockRange window_;
  CellTable& table_;
  /// By layout.
  std::vector<Cell> cells_;
};

}  // namespace

CellTable list_cells(const Context& context, const IndexTree& tree, int iterations, const BlockRange& window,
                     bool names_tiles) {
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
  const int top = rules.root_level(iterations);
  const std::int64_t size = power(rules.side(), top);
  CellLister lister(context, tree, window, table);
  for (const auto& [block, layout] : rules.top_blocks(iterations, top)) {
    if (count > 0 && lister.reaches(block * size, size))
      lister.list(layout, block * size, size, root_counts(rules, layout));
  }
  for (std::int64_t at = 0; names_tiles && at < std::ssize(table.depths); ++at) {
    if (at % 4096 == 0) context.throw_if_stopped();
    const LatticePoint block = window.first + LatticePoint{at % table.columns, at / table.columns};
    const Stack stack(tree, iterations, block, own_facet(rules.method(), is_mirrored(block)));
    table.indices.push_back(stack.layers() == 0 ? "" : index_text(rules.method(), {stack.at(0).digits, {}}));
  }
  return table;
}

}  // namespace whorl::rotation
