// Paints tiles that are several pixels wide.
//
// A strip of a pixel row is a list of spans, each showing one stack. A span's weight is the ramp at its start
// less the ramp at its end, so a pixel's weights always sum to one and no hairline can show. Ramps are
// 256 / GAIN pixels wide, to match what a slanted edge covers in one row.

#define RAMP_REACH (EDGE_STEPS * EDGE_STEPS / 2 / GAIN + 2)
#define OUTSIDE (2 * EDGE_STEPS)

// The place of one work-item's strip. Edges are counted from its first pixel, `x`.
typedef struct {
  int x, y, block_row, weight, vectors;
} Line;

// How much of each pixel of a vector lies right of an edge, scaled to the strip's weight.
INLINE Ints ramp(int edge, int vector, int weight) {
  const int first =
      (vector * WIDTH * EDGE_STEPS + EDGE_STEPS / 2 - edge) * GAIN + EDGE_STEPS * EDGE_STEPS / 2;
  const Ints share = clamp((first + LANES * (EDGE_STEPS * GAIN)) >> EDGE_BITS, 0, EDGE_STEPS);
  return weight == EDGE_STEPS ? share : share * weight >> EDGE_BITS;
}

INLINE void add_span(Sum* sums, const Tables* tables, Line line, Stack stack, int start, int end) {
  const int first = max(start - RAMP_REACH + EDGE_STEPS / 2, 0) / (WIDTH * EDGE_STEPS);
  const int reach = end + RAMP_REACH - EDGE_STEPS / 2;
  const int last = reach < 0 ? -1 : min(reach / (WIDTH * EDGE_STEPS), line.vectors - 1);
  if (first > last || start == end) return;
#if TRANSLUCENT
  Pile pile;
  pile_up(&pile, tables, stack, line.block_row, line.y);
#else
  const Pose pose = pose_of(tables, stack.tile, stack.column, line.block_row, line.y);
#endif
  for (int vector = first; vector <= last; ++vector) {
    const Ints weight = ramp(start, vector, line.weight) - ramp(end, vector, line.weight);
    const int x = line.x + vector * WIDTH;
#if TRANSLUCENT
    for (int sample = 0; sample < SAMPLES; ++sample) {
      const int2 nudge = SAMPLES == 1 ? (int2)(0) : (int2)(sample & 1, sample >> 1) * 2 - 1;
      add_weighted(&sums[vector], composite(tables, &pile, x, nudge, weight != 0), tables->scene->background,
                   as_uints(weight));
    }
#else
    const Uints rgba = stack.tile == 0 ? (Uints)(tables->scene->background)
                                       : tile_texels(tables->scene, tables->source, pose.rotation,
                                                     pose.x + x * PHASES, pose.y);
    add_weighted(&sums[vector], rgba, as_uints(weight));
#endif
  }
}

INLINE void add_strip(Sum* sums, const Tables* tables, Line line, global const struct Strip* strip,
                      int column, int parity) {
  global const int* edges = tables->column_edges + HALO;
  const int origin = line.x * EDGE_STEPS;
  const int limit = line.vectors * WIDTH * EDGE_STEPS + OUTSIDE;
  parity += line.block_row;
  Stack open = stack_at(tables, column, line.block_row, strip->facets[(column + parity) & 1][0]);
  int start = -OUTSIDE;
  int end = start;
  for (int run = 0;;) {
    const int mirrored = (column + parity) & 1;
    const bool finished = end == limit;
    const Stack next =
        finished ? open : stack_at(tables, column, line.block_row, strip->facets[mirrored][run]);
    if (finished || !same_stack(open, next)) {
      add_span(sums, tables, line, open, start, end);
      if (finished) return;
      open = next;
      start = end;
    }
    end = clamp(min(edges[column] + strip->ends[mirrored][run], edges[column + 1]) - origin, -OUTSIDE, limit);
    if (FACETS <= 2 || ++run == strip->run_count) {
      run = 0;
      ++column;
    }
  }
}

// `width` is a multiple of 16.
kernel void paint(global uint* image, int width, struct BlockWindow window, global const ushort* blocks,
                  global const int* column_edges, global const int* row_edges,
                  global const struct Strip* strips, global const struct Scene* scene,
                  global const uint* source, global const uint* tiles, global const uint* words, int levels) {
  const int x = get_global_id(0) * SEGMENT;
  const int y = get_global_id(1);
  if (x >= width) return;
  const Tables tables = {scene,        source,    tiles,          words, blocks,
                         column_edges, row_edges, window.columns, levels};
  const int vectors = min((width - x) / WIDTH, RUN);
  const int column = max((int)(window.block_at_zero + (float)x * window.blocks_per_pixel), 0);

  Sum sums[RUN];
  for (int vector = 0; vector < vectors; ++vector) sums[vector] = empty_sum();
  for (int index = 0; index < MAX_STRIPS; ++index) {
    global const struct Strip* strip = strips + y * MAX_STRIPS + index;
    if (strip->weight == 0) break;
    const Line line = {x, y, strip->block_row, strip->weight, vectors};
    add_strip(sums, &tables, line, strip, column, window.parity);
  }
  global uint* row = image + y * (width / 4 * CHANNELS);
  for (int vector = 0; vector < vectors; ++vector)
    store_pixels(pixels_of(sums[vector]), row, x + vector * WIDTH);
}
