// Paints tiles that are a few pixels wide or less, at a level whose blocks are as wide as the pixel filter.
// A layout's stamp holds what such a block adds to a pixel, for each place that the pixel can have. A pixel
// is the sum of the stamps of the 2 x 2 blocks that its filter can reach.

// A stamp's channels are full at 255 * 256, which leaves room for the rounding of four.
INLINE Uints in_full_range(Uints pair) {
  if (BITS == 8) return pair;
  const Uints bounded = min(pair & 0xffffu, (Uints)(0xff00u)) | min(pair >> 16, (Uints)(0xff00u)) << 16;
  return bounded + (bounded >> 8 & LOW_BYTES);
}

// `columns` and `rows` give for each pixel the later of its two blocks, and its entry in that block's stamp.
// `width` is a multiple of 16.
kernel void stamp(global uint* image, int width, global const ushort* layouts, int layouts_across,
                  global const int2* columns, global const int2* rows, global const ulong* stamps,
                  global const struct StampSize* size) {
  const int start = get_global_id(0) * SEGMENT;
  if (start >= width) return;
  const int2 row = rows[get_global_id(1)];
  const int area = size->width * size->height;
  global const ushort* lower = layouts + row.x * layouts_across;
  global const ushort* upper = lower - layouts_across;
  global const ulong* lower_stamps = stamps + row.y * size->width;
  global const ulong* upper_stamps = stamps + min(row.y + size->steps_y, size->height - 1) * size->width;
  const bool reaches_upper = row.y + size->steps_y < size->height - 1;

  for (int x = start; x < min(start + SEGMENT, width); x += WIDTH) {
    uint red_blue[WIDTH], green_alpha[WIDTH];
    for (int lane = 0; lane < WIDTH; ++lane) {
      const int2 column = columns[x + lane];
      const int left = min(column.y + size->steps_x, size->width - 1);
      ulong sum =
          lower_stamps[lower[column.x] * area + column.y] + lower_stamps[lower[column.x - 1] * area + left];
      if (reaches_upper) {
        sum +=
            upper_stamps[upper[column.x] * area + column.y] + upper_stamps[upper[column.x - 1] * area + left];
      }
      red_blue[lane] = (uint)sum;
      green_alpha[lane] = (uint)(sum >> 32);
    }
    const Pixels pixels = {in_full_range(load_vector(red_blue)), in_full_range(load_vector(green_alpha))};
    store_pixels(pixels, image + get_global_id(1) * WORDS_IN_ROW(width), x);
  }
}
