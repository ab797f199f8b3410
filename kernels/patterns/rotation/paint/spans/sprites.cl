// Where a copy reads its tile: in sprites that were turned in advance, or else in the texture.

// Where the pixel is kept that lies (x, y) phases from the tile's centre.
INLINE int sprite_offset(global const struct CopyConstants* constants, int rotation, int x, int y) {
  return constants->phase_y_offsets[y & (PHASES - 1)] + constants->phase_x_offsets[x & (PHASES - 1)] +
         rotation * constants->rotation_stride + (y >> PHASE_BITS) * constants->sprite_stride +
         (x >> PHASE_BITS);
}

// Fills one rotation's sprites, for each phase whose bit is set. They all read the same texels, so a
// work-item draws them together.
kernel void draw_sprites(global uint* sprites, global const struct CopyConstants* constants,
                         global const uint* texture, int rotation, int2 phases) {
  const int end = min(((int)get_global_id(0) + 1) * SEGMENT, constants->sprite_stride);
  for (int pixel = get_global_id(0) * SEGMENT; pixel < end; pixel += WIDTH) {
    for (int down = phases.y; down != 0; down &= down - 1) {
      for (int across = phases.x; across != 0; across &= across - 1) {
        const int x = (pixel - constants->sprite_radius) * PHASES + lowest_bit(across);
        const int y = ((int)get_global_id(1) - constants->sprite_radius) * PHASES + lowest_bit(down);
        const Texels texels = sample_tile(constants, texture, rotation, x, y);
        global uint* target = sprites + sprite_offset(constants, rotation, x, y);
#if TEXEL_WORDS == 2
        store_vector(texels.red_blue, target);
        store_vector(texels.green_alpha, target + constants->sprite_half);
#else
        store_vector(texels, target);
#endif
      }
    }
  }
}

INLINE global const struct CopyConstants* constants_of(const Tables* tables) {
  return (global const struct CopyConstants*)tables->constants;
}

// A packed tile, or the colour of a flat picture.
INLINE uint one_tile_on(const Tables* tables, int column, int row, int facet) {
  const int block = row * tables->window.columns + column;
  const int entry = constants_of(tables)->has_answers ? block : tables->layouts[block];
  return tables->stacks[entry * tables->window.facets + facet];
}

// A tile's rotation, the offset of the middle of a row's pixel 0 from its centre in phases, and the place of
// that pixel in the sprites.
typedef struct {
  int rotation, x, y, sprite;
} Pose;

INLINE int phase_of(const Tables* tables, int edge) {
  const int grain = constants_of(tables)->centre_grain;
  return ((edge + grain / 2) & -grain) >> (EDGE_BITS - PHASE_BITS);
}

INLINE Pose pose_of(const Tables* tables, uint tile, int column, Line line) {
  const int rotation = (tile >> TILE_ROTATION_SHIFT) & 15;
  const int x = line.x * PHASES + PHASES / 2 - phase_of(tables, tables->column_edges[column + (tile & 15)]);
  const int y = line.y * PHASES + PHASES / 2 -
                phase_of(tables, tables->row_edges[line.block_row + ((tile >> TILE_ROW_SHIFT) & 15)]);
  return (Pose){rotation, x, y, sprite_offset(constants_of(tables), rotation, x, y)};
}

// A vector of the row, from `pixel` on.
INLINE Texels tile_texels(const Tables* tables, Pose pose, int pixel) {
  global const struct CopyConstants* constants = constants_of(tables);
  if (constants->sprite_stride == 0)
    return sample_tile(constants, tables->source, pose.rotation, pose.x + pixel * PHASES, pose.y);
  global const uint* first = tables->source + pose.sprite + pixel;
#if TEXEL_WORDS == 2
  return (Texels){load_whole(first), load_whole(first + constants->sprite_half)};
#else
  return load_whole(first);
#endif
}
