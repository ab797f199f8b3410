// Paints tiles that are several pixels wide, by cutting each strip of a row into spans.

// An edge this far beyond a work-item's pixels affects none of them.
#define OUTSIDE (2 * EDGE_STEPS)

INLINE void add_strip(Canvas* canvas, const Tables* tables, Line line, global const struct Strip* strip,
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
      if (start != end) add_span(canvas, tables, line, open, start, end);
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

// `width` is a multiple of 16. `lists` holds a BlockWindow, the strips, and the edges where the window says.
kernel void paint(global uint* image, int width, global const ushort* blocks, global const int* lists,
                  global const struct Scene* scene, global const uint* source, global const uint* tiles,
                  global const uint* words) {
  const int x = get_global_id(0) * SEGMENT;
  const int y = get_global_id(1);
  if (x >= width) return;
  global const struct BlockWindow* window = (global const struct BlockWindow*)lists;
  const Tables tables = {scene,
                         source,
                         tiles,
                         words,
                         blocks,
                         lists + window->column_edges,
                         lists + window->row_edges,
                         window->columns,
                         window->levels};
  global const struct Strip* strips = (global const struct Strip*)(window + 1) + y * MAX_STRIPS;
  const int vectors = min((width - x) / WIDTH, RUN);
  const int column = max((int)(window->block_at_zero + (float)x * window->blocks_per_pixel), 0);

  Canvas canvas;
  clear_canvas(&canvas, vectors);
  for (int index = 0; index < MAX_STRIPS && strips[index].weight != 0; ++index) {
    const Line line = {x, y, strips[index].block_row, strips[index].weight, vectors};
    add_strip(&canvas, &tables, line, &strips[index], column, window->parity);
    end_strip(&canvas, line, index == 0);
  }
  store_canvas(&canvas, strips[0].weight == EDGE_STEPS, vectors, image + y * WORDS_IN_ROW(width), x);
}
