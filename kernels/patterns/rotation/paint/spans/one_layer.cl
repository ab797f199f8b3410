// Copies one tile at 16 bits: the top one of an opaque picture, or that of --layer.

typedef struct {
  uint tile;
  Pose pose;
} Cell;

INLINE Cell cell_at(const Tables* tables, Line line, int column, int facet) {
  const uint tile = one_tile_on(tables, column, line.block_row, facet);
  return (Cell){tile, pose_of(tables, tile, column, line)};
}

// Both 0 and 65535 come out exact.
INLINE Floats fraction_of(Uints value) {
  if (BITS == 16) return to_floats(as_ints(value)) * (1.0f / 65535);
  return to_floats(as_ints(value + (value >> 15))) * (1.0f / 65536);
}

INLINE Layer colours_of(const Tables* tables, Cell cell, int x, Ints wanted) {
  if (cell.tile == 0) return clear_layer();
  const Texels texels = tile_texels(tables, cell.pose, x);
  return (Layer){fraction_of(texels.red_blue & 0xffffu), fraction_of(texels.green_alpha & 0xffffu),
                 fraction_of(texels.red_blue >> 16), 1 - fraction_of(texels.green_alpha >> 16)};
}
