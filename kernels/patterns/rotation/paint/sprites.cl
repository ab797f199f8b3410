// Where the painter reads a tile's colours: in sprites that were drawn in advance, or else in the texture.
//
// Opaque sprites are plain pictures. Translucent ones leave out what is clear, which is most of a drawing.
// Each of their rows is cut into vectors, and a mark says where a vector is kept. The next vector always
// follows it there, so a read may start at any pixel. A mark of zero stands for two clear vectors, and leads
// to such. All phases of a rotation share its marks. After the sprites comes a ushort for each mark, with a
// bit for each pixel that is not clear in every phase.

INLINE int phase_offset(global const struct Constants* constants, int x, int y) {
  return constants->phase_y_offsets[y & (PHASES - 1)] + constants->phase_x_offsets[x & (PHASES - 1)];
}

INLINE int row_offset(global const struct Constants* constants, int rotation, int y) {
  return rotation * constants->rotation_stride +
         ((y >> PHASE_BITS) + constants->marks_top) * constants->sprite_stride;
}

// An ink needs only the light that passes, so that is kept in place of the word that holds the alpha.
INLINE Uints as_kept(Uints green_alpha) {
#if RECIPES == 4  // RECIPE_INK
  return as_uints(logarithm_of_light(green_alpha >> 16));
#else
  return green_alpha;
#endif
}

// Draws the vector whose first pixel is (x, y) phases from the tile's centre. `place` counts within its
// phase. Returns words whose upper halves are the alpha.
INLINE Uints draw_vector(global uint* sprites, int place, global const struct Constants* constants,
                         global const uint* texture, int rotation, int x, int y) {
  const Texels texels = sample_tile(constants, texture, rotation, x, y);
  global uint* target = sprites + phase_offset(constants, x, y) + place;
#if TRANSLUCENT
  if (RECIPES != RECIPE_INK) store_vector(texels.red_blue, target);
  store_vector(as_kept(texels.green_alpha), target + constants->sprite_half);

  // The two clear vectors come before the first that is kept.
  for (int word = 1; place == 2 * WIDTH && word <= 2 * WIDTH; ++word)
    target[-word] = target[constants->sprite_half - word] = 0;
  return texels.green_alpha;
#else
  store_vector(texels, target);
  return texels;
#endif
}

INLINE ushort bits_of(Ints mask) {
  int bits[WIDTH];
  store_vector(mask & (Ints)(1) << LANES, bits);
  int all = 0;
  for (int lane = 0; lane < WIDTH; ++lane) all |= bits[lane];
  return all;
}

// Fills one rotation's sprites, for each phase whose bit is set. They all read the same texels, so a
// work-item draws them together.
kernel void draw_sprites(global uint* sprites, global const struct Constants* constants,
                         global const uint* texture, global const uint* marks, int rotation, int vectors,
                         int2 phases) {
  const int y = ((int)get_global_id(1) - constants->marks_top) * PHASES;
  const int row = row_offset(constants, rotation, y);
  for (int vector = get_global_id(0) * RUN; vector < min(((int)get_global_id(0) + 1) * RUN, vectors);
       ++vector) {
    const int pixel = vector * WIDTH - constants->marks_left;
    int place = row + pixel;
    if (TRANSLUCENT) {
      global const uint* mark = marks + row + vector;
      place = mark[0] != 0 ? mark[0] : vector > 0 && mark[-1] != 0 ? mark[-1] + WIDTH : 0;
    }
    Uints seen = 0;
    for (int down = TRANSLUCENT && place == 0 ? 0 : phases.y; down != 0; down &= down - 1) {
      for (int across = phases.x; across != 0; across &= across - 1)
        seen |= draw_vector(sprites, place, constants, texture, rotation, pixel * PHASES + lowest_bit(across),
                            y + lowest_bit(down));
    }
    if (TRANSLUCENT)
      ((global ushort*)(sprites + 2 * constants->sprite_half))[row + vector] = bits_of(seen > 0xffffu);
  }
}

#if !TRANSLUCENT

// Pixels from `pixel` on, where pixel 0 is (x, y) phases from the tile's centre. `source` is the sprites if
// there are any, else the texture.
INLINE Texels tile_texels(global const struct Constants* constants, global const uint* source, int rotation,
                          int x, int y, int pixel) {
  if (!SPRITES) return sample_tile(constants, source, rotation, x + pixel * PHASES, y);
  return load_whole(source + phase_offset(constants, x, y) + row_offset(constants, rotation, y) +
                    (x >> PHASE_BITS) + pixel);
}

#else

// Four samples lie a quarter of a pixel from its middle, along both axes.
#define NUDGE(sample) \
  (SAMPLES == 1 ? (int2)(0) : (int2)((sample)&1, (sample) >> 1) * (PHASES / 2) - PHASES / 4)

// The part of reading a tile that is the same for all pixels of a row. Pixel 0 is (x, y) phases from its
// centre.
#if SPRITES

typedef struct {
  // For the upper samples and the lower ones.
  int rows[2];
  int column;
  int offsets[SAMPLES];
} TileRow;

INLINE void find_row(TileRow* row, global const struct Constants* constants, int rotation, int x, int y) {
  const int left = (x + NUDGE(0).x) >> PHASE_BITS;
  row->rows[0] = row_offset(constants, rotation, y + NUDGE(0).y);
  row->rows[1] = row_offset(constants, rotation, y + NUDGE(3).y);
  row->column = left + constants->marks_left;
#pragma unroll
  for (int sample = 0; sample < SAMPLES; ++sample) {
    const int2 at = (int2)(x, y) + NUDGE(sample);
    row->offsets[sample] = phase_offset(constants, at.x, at.y) + (at.x >> PHASE_BITS) - left;
  }
}

// False only if the vector from `pixel` on is wholly clear.
INLINE bool may_show(const TileRow* row, global const struct Constants* constants, global const uint* source,
                     global const uint* marks, int pixel) {
  const uint column = row->column + pixel;
  global const ushort* seen = (global const ushort*)(source + 2 * constants->sprite_half) + column / WIDTH;
  uint both = as_uint(vload2(0, seen + row->rows[0]));
  if (SAMPLES > 1) both |= as_uint(vload2(0, seen + row->rows[1]));
  // The right samples may lie one pixel further on.
  const uint pixels = ((SAMPLES > 1 ? 2u : 1u) << WIDTH) - 1;
  return (((both & 0xffffu) | both >> 16 << WIDTH) >> column % WIDTH & pixels) != 0;
}

// `may_show` for WIDTH vectors, one after the other.
INLINE Ints may_show_each(const TileRow* row, global const struct Constants* constants,
                          global const uint* source, global const uint* marks, int pixel) {
  const uint column = row->column + pixel;
  global const ushort* seen = (global const ushort*)(source + 2 * constants->sprite_half) + column / WIDTH;
#define SEEN(next) \
  WIDE(convert_uint)(load_vector(seen + row->rows[0] + next) | load_vector(seen + row->rows[1] + next))
  return ((SEEN(0) | SEEN(1) << WIDTH) >> column % WIDTH & ((SAMPLES > 1 ? 2u : 1u) << WIDTH) - 1) != 0;
#undef SEEN
}

// Zero only if the vector is wholly clear. It tells less than `may_show`, from what `row_texels` reads
// anyway.
INLINE uint marks_at(const TileRow* row, global const uint* marks, int pixel) {
  const uint vector = (uint)(row->column + pixel) / WIDTH;
  return marks[row->rows[0] + vector] | marks[row->rows[1] + vector];
}

INLINE Texels row_texels(const TileRow* row, global const struct Constants* constants,
                         global const uint* source, global const uint* marks, int pixel, int sample) {
  const uint column = row->column + pixel;
  global const uint* at =
      source + row->offsets[sample] + marks[row->rows[sample >> 1] + column / WIDTH] + column % WIDTH;
  const Texels texels = {load_whole(at), load_whole(at + constants->sprite_half)};
  return texels;
}

#else

typedef struct {
  int rotation, x, y;
} TileRow;

INLINE void find_row(TileRow* row, global const struct Constants* constants, int rotation, int x, int y) {
  row->rotation = rotation;
  row->x = x;
  row->y = y;
}

INLINE bool may_show(const TileRow* row, global const struct Constants* constants, global const uint* source,
                     global const uint* marks, int pixel) {
  global const struct TextureMap* map = &constants->maps[row->rotation];
  const float x = (float)(row->x + pixel * PHASES + (WIDTH - 1) * PHASES / 2);
  const int u = (int)(x * map->u_per_x + ((float)row->y * map->u_per_y + map->u_at_centre)) >> 8;
  const int v = (int)(x * map->v_per_x + ((float)row->y * map->v_per_y + map->v_at_centre)) >> 8;
  const int across = clamp(u, 0, constants->texture_width - 1) >> constants->clear_shift;
  const int down = clamp(v, 0, constants->texture_height - 1) >> constants->clear_shift;
  return ((global const uchar*)marks)[down * constants->clear_stride + across] != 0;
}

INLINE Texels row_texels(const TileRow* row, global const struct Constants* constants,
                         global const uint* source, global const uint* marks, int pixel, int sample) {
  Texels texels = sample_tile(constants, source, row->rotation, row->x + NUDGE(sample).x + pixel * PHASES,
                              row->y + NUDGE(sample).y);
  texels.green_alpha = as_kept(texels.green_alpha);
  return texels;
}

#endif
#endif
