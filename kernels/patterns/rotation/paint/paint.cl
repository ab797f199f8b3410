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
// The host compiles one program for each kind of job. It takes the files of one way of compositing, which
// gives this file its Stack, Scanline and add_span (`files_of_way` in span_painter.cpp), and sets these
// switches.
//
//   CHANNELS     3 for RGB, or 4 for RGBA, which a transparent background needs.
//   BITS         8 or 16 in each channel of the image.
//   SIDE         A block has SIDE x SIDE parts: 3 for 2-way, and else 2.
//   FACETS       The pieces into which tile edges cut a block: 1 for squares, 2 for triangular cells, and
//                more for the turned boxes of --mask none.
//   GAIN         The steepness of the ramp between two spans, out of 256: 212 where edges slant at 60
//                degrees, and else 256.
//   TRANSLUCENT  1 to composite stacks at 16 bits , which deep images need too.
//                0 to copy the top tile's bytes.
//   SOLID        1 if that is only for the 16 bits, and the prototile is opaque. The top tile then suffices.
//   RECIPES      The kind of recipe, 1 to 4, if a placement can occur many times in a stack, as for
//                translucent 5-way tiles . It needs TRANSLUCENT, and excludes CELLS.
//   CELLS        1 for --layer and --show. The host then names one tile for each facet, in place of a layout.
//   FLAT         1 for --show, where that entry is a colour and no picture is read. It needs CELLS.
//   SAMPLES      4 with RECIPES, where repeats would harden uneven alpha into steps. Else 1.
//   PASSES       4 to paint each strip four times, an eighth of a pixel off its middle, for 16 samples.
//   SPRITES      1 to read tiles from sprites that were turned in advance, and 0 to sample the texture. The
//                bytes are the same either way.
//   SKIPS        For an ink: 1 to test whether a tile is clear before reading it. In small sprites the read
//                takes less time than a branch that a core cannot foresee. The bytes are the same either way.
//
// So an opaque photograph in 5-way has CHANNELS=3 BITS=8 SIDE=2 FACETS=2 GAIN=212 SAMPLES=1 SPRITES=1, and 0
// for the rest. An ink drawing on a clear ground adds TRANSLUCENT=1 RECIPES=4 SAMPLES=4.

// An edge this far beyond a work-item's pixels affects none of them.
#define OUTSIDE (2 * EDGE_STEPS)

INLINE void add_strip(Scanline* scanline, const Tables* tables, Line line, global const struct Strip* strip,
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
      if (start != end) add_span(scanline, tables, line, open, start, end);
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
kernel void paint(global uint* image, int width, global const int* lists,
                  global const struct Constants* constants, global const uint* source,
                  global const uint* marks, STACK_ARGUMENTS) {
  // A core takes its work-items one after another. Going down first, it finds the last row's texels in its
  // cache.
  const bool goes_down = SPRITES ? false : RUN > 1;
  const uint item = get_global_id(1) * get_global_size(0) + get_global_id(0);
  const int x = (goes_down ? item / (uint)get_global_size(1) : get_global_id(0)) * SEGMENT;
  const int y = goes_down ? item % (uint)get_global_size(1) : get_global_id(1);
  if (x >= width) return;
  global const struct BlockWindow* window = (global const struct BlockWindow*)lists;
  Tables tables = {
      constants,       source, marks, {STACKS}, lists + window->column_edges, lists + window->row_edges,
      window->columns, 0,      0};
  global const struct Strip* strips = (global const struct Strip*)(window + 1) + y * MAX_STRIPS;
  const int vectors = min((width - x) / WIDTH, RUN);
  const int column = max((int)(window->block_at_zero + (float)x * window->blocks_per_pixel), 0);

  global uint* row = image + y * WORDS_IN_ROW(width);
  Scanline scanline;
  clear_scanline(&scanline, vectors);
  for (int index = 0; index < MAX_STRIPS && strips[index].weight != 0; ++index) {
    for (int pass = 0; pass < PASSES; ++pass) {
      if (PASSES > 1) {
        tables.nudge_x = (pass & 1) * 2 - 1;
        tables.nudge_y = (pass & 2) - 1;
      }
      const Line line = {x, y, strips[index].block_row, (strips[index].weight + pass) / PASSES, vectors, row};
      add_strip(&scanline, &tables, line, &strips[index], column, window->parity);
      end_strip(&scanline, line, index == 0);
    }
  }
  store_scanline(&scanline, strips[0].weight == EDGE_STEPS, vectors, row, x);
}
