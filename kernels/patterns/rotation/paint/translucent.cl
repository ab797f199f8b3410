// Paints translucent spans by adding each to the sums of the vectors that it touches.

typedef struct {
  Uints red, green, blue, alpha;
} Sum;

INLINE Sum empty_sum(void) {
  const Sum sum = {(Uints)(0), (Uints)(0), (Uints)(0), (Uints)(0)};
  return sum;
}

INLINE Uints on_background(Floats channel, Floats clear, uint background) {
  const Floats scaled = channel * (float)FULL + clear * (float)((background & 255) * (FULL / 255));
  return min(as_uints(to_ints(scaled + 0.5f)), (Uints)(FULL));
}

INLINE void add_weighted(Sum* sum, Layer layer, uint background, Uints weight) {
  sum->red += on_background(layer.red, layer.clear, background) * weight;
  sum->green += on_background(layer.green, layer.clear, background >> 8) * weight;
  sum->blue += on_background(layer.blue, layer.clear, background >> 16) * weight;
  if (CHANNELS == 4) sum->alpha += on_background(1 - layer.clear, layer.clear, 0) * weight;
}

// The same for an opaque tile, which needs no floats.
INLINE void add_solid(Sum* sum, Texels texels, Uints weight) {
  sum->red += (texels.red_blue & 0xffffu) * weight;
  sum->green += (texels.green_alpha & 0xffffu) * weight;
  sum->blue += (texels.red_blue >> 16) * weight;
  if (CHANNELS == 4) sum->alpha += FULL * weight;
}

INLINE Pixels pixels_of(Sum sum) {
  const uint total = EDGE_STEPS;
  const Pixels pixels = {(sum.red + total / 2) / total | (sum.blue + total / 2) / total << 16,
                         (sum.green + total / 2) / total | (sum.alpha + total / 2) / total << 16};
  return pixels;
}

// Most vectors lie inside one span of one strip. Those go straight to the image, and need no sum.
enum { UNTOUCHED, SUMMED, STORED };

typedef struct {
  Sum sums[RUN];
  uchar states[RUN];
} Scanline;

INLINE void clear_scanline(Scanline* scanline, int vectors) {
  for (int vector = 0; vector < RUN; ++vector) scanline->states[vector] = UNTOUCHED;
}

INLINE void add_pile(Sum* sum, const Tables* tables, const Pile* pile, int x, Uints weight) {
#if SOLID
  if (pile->tile != 0) {
    add_solid(sum, texels_of(tables, &pile->row, x, 0), weight);
    return;
  }
#endif
  const Layer layer = composite(tables, pile, x, weight != 0);
  add_weighted(sum, layer, tables->constants->background, weight);
}

INLINE void add_span(Scanline* scanline, const Tables* tables, Line line, Stack stack, int start, int end) {
  const int first = max(first_pixel(start), 0) / WIDTH;
  const int stop = min((first_pixel(end) + 1 + WIDTH) / WIDTH, line.vectors);
  if (first >= stop) return;
  // No ramp reaches the pixels between these.
  const int whole_from = line.weight == EDGE_STEPS ? first_pixel(start) + 2 : SEGMENT;
  const int whole_to = first_pixel(end);
  Pile pile;
  pile_up(&pile, tables, stack, line.block_row, line.y);
  for (int vector = first; vector < stop; ++vector) {
    const int x = vector * WIDTH;
    Sum sum = empty_sum();
    // A GPU's lanes would take both ways in turn.
    if (RUN > 1 ? x >= whole_from && x + WIDTH <= whole_to : false) {
      add_pile(&sum, tables, &pile, line.x + x, (Uints)(EDGE_STEPS));
      store_pixels(pixels_of(sum), line.row, line.x + x);
      scanline->states[vector] = STORED;
      continue;
    }
    const Ints weight = (RAMP(Ints, start, x + LANES) * line.weight >> EDGE_BITS) -
                        (RAMP(Ints, end, x + LANES) * line.weight >> EDGE_BITS);
    if (scanline->states[vector] == SUMMED) sum = scanline->sums[vector];
    add_pile(&sum, tables, &pile, line.x + x, as_uints(weight));
    scanline->sums[vector] = sum;
    scanline->states[vector] = SUMMED;
  }
}

INLINE void end_strip(Scanline* scanline, Line line, bool is_first) {}

INLINE void store_scanline(const Scanline* scanline, bool has_one_strip, int vectors, global uint* row,
                           int x) {
  for (int vector = 0; vector < vectors; ++vector) {
    if (scanline->states[vector] == SUMMED)
      store_pixels(pixels_of(scanline->sums[vector]), row, x + vector * WIDTH);
  }
}
