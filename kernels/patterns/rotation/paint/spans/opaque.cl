// Paints opaque spans from left to right. Each is copied a little past its end, and the next one blends its
// first two pixels with what it finds there.

// Only the top tile shows. This is the column of its centre, and the rest of it; or 0, and a plain colour.
INLINE int2 stack_at(const Tables* tables, int column, int row, int facet) {
  const uint tile = one_tile_on(tables, column, row, facet);
  return constants_of(tables)->is_flat ? (int2)(0, tile) : (int2)(column + (tile & 15), tile & ~15u);
}

typedef struct {
  // RGBA with straight alpha.
  uint strip[SEGMENT + WIDTH] __attribute__((aligned(64)));
  // Only for a row of several strips.
  Pixels sums[RUN];
} Scanline;

INLINE void clear_scanline(Scanline* scanline, int vectors) {
  // What the first span finds, and what one that starts on the last pixel finds past it.
  vstore2((uint2)(0), 0, scanline->strip);
  scanline->strip[vectors * WIDTH] = 0;
}

#if CHANNELS == 4
INLINE uint blended_by_alpha(uint left, uint right, uint weight) {
  const uint left_share = (left >> 24) * (256 - weight);
  const uint right_share = (right >> 24) * weight;
  const uint alpha = left_share + right_share;
  if (alpha < 128) return 0;
  const uint4 sum =
      convert_uint4(as_uchar4(left)) * left_share + convert_uint4(as_uchar4(right)) * right_share;
  return (as_uint(convert_uchar4((sum + alpha / 2) / alpha)) & 0x00ffffffu) | (alpha + 128) >> 8 << 24;
}
#endif

INLINE uint2 blended(uint2 left, uint2 right, int2 ramp) {
  const uint2 weight = as_uint2(ramp);
#if CHANNELS == 4
  if ((left.x & left.y & right.x & right.y) < 0xff000000u) {
    return (uint2)(blended_by_alpha(left.x, right.x, weight.x), blended_by_alpha(left.y, right.y, weight.y));
  }
#endif
  const uint4 a = left.xyxy >> (uint4)(0, 0, 8, 8) & LOW_BYTES;
  const uint4 b = right.xyxy >> (uint4)(0, 0, 8, 8) & LOW_BYTES;
  const uint4 mixed = MIXED_PAIRS(a, b, weight.xyxy);
  return (mixed | mixed.zwzw << 8).lo;
}

INLINE void add_span(Scanline* scanline, const Tables* tables, Line line, int2 stack, int start, int end) {
  const int first = max(first_pixel(tables, start), 0);
  if (first >= line.vectors * WIDTH) return;
  const int stop = min(first_pixel(tables, end) + 2, line.vectors * WIDTH);
  const uint2 found = vload2(0, scanline->strip + first);
  const bool is_flat = constants_of(tables)->is_flat;
  int x = first;
  if (is_flat || stack.y == 0) {
    do store_vector((Uints)(is_flat ? (uint)stack.y : tables->window.background), scanline->strip + x);
    while ((x += WIDTH) < stop);
  } else {
    const Pose pose = pose_of(tables, stack.y, stack.x, line);
    do store_vector(tile_texels(tables, pose, x), scanline->strip + x);
    while ((x += WIDTH) < stop);
  }
  vstore2(blended(found, vload2(0, scanline->strip + first),
                  RAMP(int2, tables->window.gain, start, first + (int2)(0, 1))),
          0, scanline->strip + first);
}

INLINE Pixels weighted(Uints rgba, uint weight) {
#if CHANNELS == 4
  const Uints share = (rgba >> 24) * weight;
  const Pixels pixels = {((rgba & 255) * share + 127) / 255 | ((rgba >> 16 & 255) * share + 127) / 255 << 16,
                         ((rgba >> 8 & 255) * share + 127) / 255 | share << 16};
#else
  const Pixels pixels = {(rgba & LOW_BYTES) * weight, (rgba >> 8 & LOW_BYTES) * weight};
#endif
  return pixels;
}

INLINE void end_strip(Scanline* scanline, Line line, bool is_first) {
  if (line.weight == EDGE_STEPS) return;
  for (int vector = 0; vector < line.vectors; ++vector) {
    Pixels pixels = weighted(load_vector(scanline->strip + vector * WIDTH), line.weight);
    if (!is_first) {
      pixels.red_blue += scanline->sums[vector].red_blue;
      pixels.green_alpha += scanline->sums[vector].green_alpha;
    }
    scanline->sums[vector] = pixels;
  }
}

INLINE void store_scanline(const Scanline* scanline, bool has_one_strip, int vectors, global uint* row,
                           int x) {
  for (int vector = 0; vector < vectors; ++vector) {
    if (has_one_strip) {
      store_rgba(load_vector(scanline->strip + vector * WIDTH), row, x + vector * WIDTH);
    } else {
      store_pixels(scanline->sums[vector], row, x + vector * WIDTH);
    }
  }
}
