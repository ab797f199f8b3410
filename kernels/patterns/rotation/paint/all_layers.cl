// Composites a stack in which no placement repeats, tile by tile.

// The tiles on a facet, top first.
typedef struct {
  int count;
  TileRow rows[MAX_TILES];
} Pile;

INLINE void pile_up(Pile* pile, const Tables* tables, Stack stack, int row, int y) {
  global const uint* tiles =
      tables->stacks.tiles + tables->stacks.layouts[row * tables->columns + stack.column] * (MAX_TILES + 1);
  pile->count = 0;
  for (int place = 0; tiles[place] != 0; ++place) {
    if ((tiles[place] >> (TILE_FACETS_SHIFT + stack.facet) & 1) == 0) continue;
    find_tile(&pile->rows[pile->count++], tables, tiles[place], stack.column, row, y);
  }
}

INLINE Layer composite(const Tables* tables, const Pile* pile, int x, Ints wanted) {
  Layer result = clear_layer();
  ROLLED for (int i = 0; i < pile->count; ++i) {
    if (may_show(&pile->rows[i], tables->constants, tables->source, tables->marks, x))
      result = over(result, layer_of(texels_of(tables, &pile->rows[i], x, 0)));
  }
  return result;
}
