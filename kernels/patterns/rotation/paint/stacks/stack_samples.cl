// Asks about the stacks at single points. A position is a block, and PLACE_BITS bits of the way into it.

#define ONE (1L << PLACE_BITS)

// As in lattice/facet.cpp.
INLINE int facet_at(const Tree* tree, long2 x, long2 y) {
  const long u = ((x.s0 ^ y.s0) & 1) != 0 ? ONE - x.s1 : x.s1;
  const long v = y.s1;
  if (FACETS <= 2) return FACETS == 2 && u > v ? 1 : 0;
  const bool below_middle = 3 * v > 2 * ONE - u;
  if (u > v) return below_middle ? 3 : 3 * v > u ? 4 : 5;
  return !below_middle ? 0 : 3 * v < 2 * ONE + u ? 1 : 2;
}

#if ANSWER == ANSWER_DEPTH

// `columns` and `rows` are the pixels' middles. `answers` is from answer_cells, unless `answered_columns` is
// 0.
kernel void sample_depths(global long* depths, int width, global const long2* columns,
                          global const long2* rows, global const long* answers, int answered_columns,
                          TREE_ARGUMENTS) {
  const Tree tree = TREE;
  const long2 y = rows[get_global_id(1)];
  const int start = get_global_id(0) * SEGMENT;
  for (int pixel = start; pixel < min(start + SEGMENT, width); ++pixel) {
    const long2 x = columns[pixel];
    depths[get_global_id(1) * width + pixel] =
        answered_columns == 0
            ? answer_for(&tree, x.s0, y.s0, facet_at(&tree, x, y))
            : answers[((y.s0 - rows[0].s0) * answered_columns + x.s0 - columns[0].s0) * query->facets +
                      facet_at(&tree, x, y)];
  }
}

#else

// Somewhere in one half of a pixel that is `span` wide, in units that have `bits` bits after the point.
INLINE long2 jittered(long2 corner, ulong span, int bits, int half_taken, ulong random) {
  const int spare = PLACE_BITS - bits;
  const ulong offset = (corner.s1 >> spare) + mul_hi(random >> 1 | (ulong)half_taken << 63, span);
  return (long2)(corner.s0 + (long)(offset >> bits),
                 (offset << spare | (scrambled(random) & ((1L << spare) - 1))) & (ONE - 1));
}

// `columns` and `rows` are the pixels' corners, and the region starts at pixel (left, top) of the image.
kernel void sample_colours(global uchar* image, int width, int left, int top, global const long2* columns,
                           global const long2* rows, ulong span_x, ulong span_y, int bits, TREE_ARGUMENTS) {
  const Tree tree = TREE;
  const int pixel = get_global_id(0);
  const int line = get_global_id(1);
  if (pixel >= width) return;
  ulong random = (ulong)(top + line) << 32 | (left + pixel);
  uint4 sum = 0;
  for (int sample = 0; sample < 4; ++sample) {
    const long2 x = jittered(columns[pixel], span_x, bits, sample & 1, random = scrambled(random + 1));
    const long2 y = jittered(rows[line], span_y, bits, sample >> 1, random = scrambled(random + 1));
    const uint colour = answer_for(&tree, x.s0, y.s0, facet_at(&tree, x, y));
    sum += (uint4)(colour & 255, colour >> 8 & 255, colour >> 16 & 255, 1) * (colour >> 24);
  }
  global uchar* target = image + ((size_t)line * width + pixel) * query->channels;
  const uint4 mean = (sum + sum.w / 2) / max(sum.w, 1u);
  target[0] = mean.x;
  target[1] = mean.y;
  target[2] = mean.z;
  if (query->channels == 4) target[3] = (sum.w + 2) / 4;
}

#endif
