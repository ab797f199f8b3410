// Paints texture tiles. The host has found the tiles, and left in `table`:
//  - for each line: the row of tiles and the offset of the texels above it, the same below it, and the
//  latter's
//    share;
//  - for each column: the share of the texels to its right;
//  - for each row of tiles and each of TAPS: every column's texel in the tiles' first line.
kernel void paint_tiling(global uint* image, int width, int height, global const int* table,
                         global const uint* texels, uint background) {
  const int start = get_global_id(0) * SEGMENT;
  const int line = get_global_id(1);
  global const int* own = table + 5 * line;
  global const int* shares = table + 5 * height;
  global const int* above = shares + (1 + TAPS * own[0]) * width;
  global uint* row = image + line * WORDS_IN_ROW(width);
  for (int x = start; x < min(start + SEGMENT, width); x += WIDTH) {
    const Ints first = load_vector(above + x) + own[1];
#if TAPS == 1
#if !HAS_DEEP_TEXELS
    const Uints rgba =
        any_lane(first != first.s0 + LANES) ? gather(texels, first) : load_whole(texels + first.s0);
    if (!any_lane(rgba < 0xff000000u)) {
      store_rgba(rgba, row, x);
      continue;
    }
#endif
    const Colours top = added(NO_COLOURS, texels_at(texels, first), TEXEL_UNIT);
#else
    global const int* below = shares + (1 + TAPS * own[2]) * width;
    const Colours top = interpolated(texels, first, load_vector(above + width + x) + own[1],
                                     load_vector(below + x) + own[3], load_vector(below + width + x) + own[3],
                                     WIDE(as_float)(load_vector(shares + x)), as_float(own[4]));
#endif
    store_over(top, background, row, x);
  }
}
