// Composites a facet of which one tile is wanted: the top one of an opaque picture, or that of --layer.

typedef struct {
  uint tile;
  TileRow row;
} Pile;

INLINE void pile_up(Pile* pile, const Tables* tables, Stack stack, int row, int y) {
  pile->tile = one_tile_on(tables, stack.column, row, stack.facet);
  find_tile(&pile->row, tables, pile->tile, stack.column, row, y);
}

INLINE Layer composite(const Tables* tables, const Pile* pile, int x, Ints wanted) {
  Layer result = clear_layer();
  if (pile->tile != 0) result = layer_of(texels_of(tables, &pile->row, x, 0));
  return result;
}
