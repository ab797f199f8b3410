// Paints spans of 16 bits by adding each to the sums of the vectors that it touches. The file before this one
// gives the colours of a Cell.

// Each cell is a span of its own. This is its column and its facet.
INLINE int2 stack_at(const Tables* tables, int column, int row, int facet) {
  return (int2)(column, facet);
}

INLINE Uints on_background(Floats channel, Floats clear, uint background) {
  const Floats scaled = channel * (float)FULL + clear * (float)((background & 255) * (FULL / 255));
  return min(as_uints(to_ints(scaled + 0.5f)), (Uints)(FULL));
}

// Out of EDGE_STEPS. A span's vectors start on its first pixel, so the last may pass the end.
typedef struct {
  uint sums[CHANNELS][SEGMENT + WIDTH] __attribute__((aligned(64)));
} Scanline;

INLINE void clear_scanline(Scanline* scanline, int vectors) {
  for (int channel = 0; channel < CHANNELS; ++channel) {
    for (int vector = 0; vector <= vectors; ++vector) ((Uints*)scanline->sums[channel])[vector] = 0;
  }
}

INLINE void add_span(Scanline* scanline, const Tables* tables, Line line, int2 stack, int start, int end) {
  const int first = max(first_pixel(tables, start), 0);
  const int stop = min(first_pixel(tables, end) + 2, line.vectors * WIDTH);
  if (first >= stop) return;
  const Cell cell = cell_at(tables, line, stack.x, stack.y);
  const uint background = tables->window.background;
  for (int x = first; x < stop; x += WIDTH) {
    Ints weight = line.weight;
    // No ramp reaches the other vectors.
    if (x == first || x + WIDTH + 2 >= stop)
      weight = (RAMP(Ints, tables->window.gain, start, x + LANES) * line.weight >> EDGE_BITS) -
               (RAMP(Ints, tables->window.gain, end, x + LANES) * line.weight >> EDGE_BITS);
    const Layer layer = colours_of(tables, cell, x, weight != 0);
#define ADD(channel, value, ground)                       \
  ((LooseVector*)(scanline->sums[channel] + x))->lanes += \
      on_background(value, layer.clear, ground) * as_uints(weight)
    ADD(0, layer.red, background);
    ADD(1, layer.green, background >> 8);
    ADD(2, layer.blue, background >> 16);
    if (CHANNELS == 4) ADD(CHANNELS - 1, 1 - layer.clear, 0);
  }
}

INLINE void end_strip(Scanline* scanline, Line line, bool is_first) {}

INLINE void store_scanline(const Scanline* scanline, bool has_one_strip, int vectors, global uint* row,
                           int x) {
  for (int vector = 0; vector < vectors; ++vector) {
#define MEAN(channel) ((((const Uints*)scanline->sums[channel])[vector] + EDGE_STEPS / 2) >> EDGE_BITS)
    const Pixels pixels = {MEAN(0) | MEAN(2) << 16, MEAN(1) | (CHANNELS == 4 ? MEAN(CHANNELS - 1) << 16 : 0)};
    store_pixels(pixels, row, x + vector * WIDTH);
  }
}
