// Paints tiles that are several pixels wide, by cutting each strip of a row into spans.
//
// The idea. Within a facet of a block, the stack of tiles is the same everywhere. So a pixel row is cut into
// strips where it crosses into another row of blocks, and a strip into spans where the stack changes. A span
// is then a plain run of one tile's colours, or of a few tiles' laid over each other.
//
// The invariant. The weights that a pixel gets from all its spans and strips sum to exactly 256, so no
// hairline can show, and a pixel depends on nothing but its position.
//
// A worked case. Two opaque 3-way tiles meet a quarter of the way into pixel 10. The left span fills pixels
// up to 10, and the right one starts there with a weight of 192, so pixel 10 is 1/4 left and 3/4 right.
//
// The files before this one give it stack_at, Scanline and add_span. opaque.cl copies bytes. sums.cl adds up
// colours of 16 bits, which one_layer.cl copies or composite.cl composites.

// An edge this far beyond a work-item's pixels affects none of them.
#define OUTSIDE (2 * EDGE_STEPS)

INLINE void add_strip(Scanline* scanline, const Tables* tables, Line line, global const struct Strip* strip,
                      int column, int parity) {
  global const int* edges = tables->column_edges + HALO;
  const int origin = line.x * EDGE_STEPS;
  const int limit = line.vectors * WIDTH * EDGE_STEPS + OUTSIDE;
  parity += line.block_row;
  int2 open = stack_at(tables, column, line.block_row, strip->facets[(column + parity) & 1][0]);
  int start = -OUTSIDE;
  int end = start;
  for (int run = 0;;) {
    const int mirrored = (column + parity) & 1;
    const bool finished = end == limit;
    const int2 next =
        finished ? open : stack_at(tables, column, line.block_row, strip->facets[mirrored][run]);
    if (finished || ((open.x ^ next.x) | (open.y ^ next.y)) != 0) {
      if (start != end) add_span(scanline, tables, line, open, start, end);
      if (finished) return;
      open = next;
      start = end;
    }
    end = clamp(min(edges[column] + strip->ends[mirrored][run], edges[column + 1]) - origin, -OUTSIDE, limit);
    if (tables->window.facets <= 2 || ++run == strip->run_count) {
      run = 0;
      ++column;
    }
  }
}

// `width` is a multiple of 16. `lists` holds a BlockWindow, the strips, and the edges where the window says.
kernel void paint(global uint* restrict image, int width, global const int* lists,
                  global const int* constants, global const uint* source, global const ushort* layouts,
                  global const uint* stacks) {
  global const struct BlockWindow* window = (global const struct BlockWindow*)lists;
  // A core takes its work-items one after another. Going down first, it finds the last row's texels in its
  // cache.
  const bool goes_down = RUN > 1 && window->goes_down;
  const uint item = get_global_id(1) * get_global_size(0) + get_global_id(0);
  const int run = RUN > 1 ? window->run : 1;
  const int x = (goes_down ? item / (uint)get_global_size(1) : get_global_id(0)) * run * WIDTH;
  const int y = goes_down ? item % (uint)get_global_size(1) : get_global_id(1);
  if (x >= width) return;
  const Tables tables = {
      *window, lists + window->column_edges, lists + window->row_edges, constants, source, layouts, stacks};
  global const struct Strip* strips = (global const struct Strip*)(window + 1) + y * MAX_STRIPS;
  const int vectors = min((width - x) / WIDTH, run);
  const int column = max((int)(window->block_at_zero + (float)x * window->blocks_per_pixel), 0);

  global uint* row = image + y * WORDS_IN_ROW(width);
  Scanline scanline;
  clear_scanline(&scanline, vectors);
  for (int index = 0; index < MAX_STRIPS && strips[index].weight != 0; ++index) {
    const Line line = {x, y, strips[index].block_row, strips[index].weight, vectors, row};
    add_strip(&scanline, &tables, line, &strips[index], column, window->parity);
    end_strip(&scanline, line, index == 0);
  }
  store_scanline(&scanline, strips[0].weight == EDGE_STEPS, vectors, row, x);
}
