// Paints the spans of a picture that has just one colour. A recipe is each tile's count.
//
// Only the share of each pixel that the ink covers is summed, and colours come last. A core takes these short
// loops, one after the other, much faster than one long chain of results for each vector.

typedef struct {
  // Out of EDGE_STEPS * SAMPLES.
  Floats covered[RUN];
  uchar has_ink[RUN];
  global const struct Constants* constants;
} Scanline;

INLINE void clear_scanline(Scanline* scanline, int vectors) {
  for (int vector = 0; vector < RUN; ++vector) scanline->has_ink[vector] = 0;
}

INLINE void add_logarithms(Floats* sums, const Tables* tables, const Pile* pile, int tile, int x) {
  const float duplicates = as_float(pile->recipe[tile]);
  FOR_EACH_SAMPLE(sums[sample] +=
                  as_floats(texels_of(tables, &pile->rows[tile], x, sample).green_alpha) * duplicates);
}

// The vectors of a span that may show ink, and the logarithms of their light.
typedef struct {
  int vectors[RUN];
  Floats logarithms[RUN][SAMPLES];
} Inked;

// These return how many there are. `x` is the work-item's first pixel.
#if !SKIPS

INLINE int find_ink(Inked* inked, const Tables* tables, const Pile* pile, int x, int first, int stop) {
  int count = 0;
  for (int vector = first; vector < stop; ++vector) {
    uint marks = 0;
    Floats sums[SAMPLES];
    FOR_EACH_SAMPLE(sums[sample] = 0);
    for (int tile = 0; tile < pile->count; ++tile) {
      marks |= marks_at(&pile->rows[tile], tables->marks, x + vector * WIDTH);
      add_logarithms(sums, tables, pile, tile, x + vector * WIDTH);
    }
    FOR_EACH_SAMPLE(inked->logarithms[count][sample] = sums[sample]);
    inked->vectors[count] = vector;
    count += marks != 0;
  }
  return count;
}

#else

INLINE int find_ink(Inked* inked, const Tables* tables, const Pile* pile, int x, int first, int stop) {
#if SPRITES && RUN > 1
  uint nears[RUN + WIDTH];
  for (int vector = first; vector < stop; vector += WIDTH) {
    Ints near = 0;
    for (int tile = 0; tile < pile->count; ++tile)
      near |= may_show_each(&pile->rows[tile], tables->constants, tables->source, tables->marks,
                            x + vector * WIDTH) &
              1 << tile;
    store_vector(as_uints(near), nears + vector);
  }
#endif
  int count = 0;
  for (int vector = first; vector < stop; ++vector) {
#if SPRITES && RUN > 1
    uint near = nears[vector];
#else
    uint near = tiles_near(tables, pile, x + vector * WIDTH);
#endif
    if (near == 0) continue;
    Floats sums[SAMPLES];
    FOR_EACH_SAMPLE(sums[sample] = 0);
    for (; near != 0; near &= near - 1)
      add_logarithms(sums, tables, pile, lowest_bit(near), x + vector * WIDTH);
    FOR_EACH_SAMPLE(inked->logarithms[count][sample] = sums[sample]);
    inked->vectors[count++] = vector;
  }
  return count;
}

#endif

INLINE void add_span(Scanline* scanline, const Tables* tables, Line line, Stack stack, int start, int end) {
  scanline->constants = tables->constants;
  const int first = max(first_pixel(start), 0) / WIDTH;
  const int stop = min((first_pixel(end) + 1 + WIDTH) / WIDTH, line.vectors);
  if (first >= stop) return;
  Pile pile;
  pile_up(&pile, tables, stack, line.block_row, line.y);
  Inked inked;
  const int count = find_ink(&inked, tables, &pile, line.x, first, stop);
  for (int at = 0; at < count; ++at) {
    const int vector = inked.vectors[at];
    const Ints weight = (RAMP(Ints, start, vector * WIDTH + LANES) * line.weight >> EDGE_BITS) -
                        (RAMP(Ints, end, vector * WIDTH + LANES) * line.weight >> EDGE_BITS);
    Floats light[SAMPLES];
    FOR_EACH_SAMPLE(light[sample] = light_of(inked.logarithms[at][sample]));
    const Floats before = scanline->has_ink[vector] != 0 ? scanline->covered[vector] : 0;
    scanline->covered[vector] = before + (SAMPLES - sum_of_samples(light)) * to_floats(weight);
    scanline->has_ink[vector] = 1;
  }
}

INLINE void end_strip(Scanline* scanline, Line line, bool is_first) {}

INLINE Uints inked_channel(Floats covered, float ink, uint background) {
  const float ground = (float)((background & 255) * (FULL / 255));
  const float slope = (min(ink, 1.0f) * (float)FULL - ground) * (1.0f / (EDGE_STEPS * SAMPLES));
  return as_uints(to_ints(covered * slope + (ground + 0.5f)));
}

INLINE Pixels inked_pixels(Floats covered, float3 ink, uint background) {
  const Pixels pixels = {
      inked_channel(covered, ink.x, background) | inked_channel(covered, ink.z, background >> 16) << 16,
      inked_channel(covered, ink.y, background >> 8) | inked_channel(covered, 1, background >> 24) << 16};
  return pixels;
}

INLINE void store_scanline(const Scanline* scanline, bool has_one_strip, int vectors, global uint* row,
                           int x) {
  const float3 ink = vload3(0, scanline->constants->ink);
  const uint background = scanline->constants->background;
  for (int vector = 0; vector < vectors; ++vector) {
    if (scanline->has_ink[vector] != 0) {
      store_pixels(inked_pixels(scanline->covered[vector], ink, background), row, x + vector * WIDTH);
    } else {
      store_pixels(inked_pixels(0, ink, background), row, x + vector * WIDTH);
    }
  }
}
