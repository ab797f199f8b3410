// Copies painted pixels into the plain bytes of pieces. With PNG_ROWS they are rows under PNG's Sub filter,
// and else chunks that are padded with zeros.

// Sixteen bytes of a row, in the file's order. PNG puts the high byte of a sample first.
INLINE uint4 samples_at(global const uint* image, int at) {
#if PNG_ROWS && BITS == 16
  const uint from_before = (at & 1) != 0 ? 0x00ff00ffu : 0xff00ff00u;
  return (four_words_at(image, at - 1) & from_before) | (four_words_at(image, at + 1) & ~from_before);
#else
  return four_words_at(image, at);
#endif
}

// `image` has rows of `stride` bytes, whose wanted part starts at `lead`. That part lies in a region whose
// first piece and count of pieces across are `pieces`. `place` is where it lies there, as x, y, width and
// height, with x and width in bytes. Only its first `shown` bytes and rows are pixels.
kernel void lay_out(global uint4* plain, global const struct PieceLayout* layout, global const uint* image,
                    int stride, int lead, int2 pieces, int4 place, int2 shown) {
  const int line = get_global_id(1);
  const int y = place.y + line;
  const int row =
      (pieces.x + y / layout->rows * pieces.y) * layout->pitch + y % layout->rows * layout->row_size;
  // A work-item fills aligned bytes, and a row of a PNG may start anywhere among them.
  const int first = get_global_id(0) * LAID_BYTES - (PNG_ROWS ? (row + 1 + place.x) % LAID_BYTES : 0);
  if (first >= place.z) return;
  const int x = place.x + first;
  const int source = line * stride + lead + first;
  // A chunk's row is a whole number of work-items.
  const int target = row + (PNG_ROWS ? 1 + x : x / layout->row_size * layout->pitch + x % layout->row_size);
  const int count = line < shown.y ? shown.x - first : 0;
  // The filter of a row's first bytes has nothing to their left.
  int lead_in = 1;
  if (PNG_ROWS) lead_in = min(first, x - PIXEL_BYTES);
  if (count >= LAID_BYTES && lead_in > 0) {
    uint4 bytes = samples_at(image, source);
    if (PNG_ROWS) {
      // No byte borrows from the next.
      const uint4 left = samples_at(image, source - PIXEL_BYTES);
      bytes = ((bytes | 0x80808080u) - (left & 0x7f7f7f7fu)) ^ ((bytes ^ ~left) & 0x80808080u);
    }
    plain[target / LAID_BYTES] = bytes;
    return;
  }
  // Only the ends of rows come here.
  global const uchar* from = (global const uchar*)image;
  global uchar* to = (global uchar*)plain;
#if PNG_ROWS
  if (x <= 0) to[row] = 1;
  for (int at = max(-first, 0); at < min(count, (int)LAID_BYTES); ++at) {
    const int byte = BITS == 16 ? (source + at) ^ 1 : source + at;
    to[target + at] = from[byte] - (x + at >= PIXEL_BYTES ? from[byte - PIXEL_BYTES] : 0);
  }
#else
  plain[target / LAID_BYTES] = 0;
  for (int at = 0; at < count; ++at) to[target + at] = from[source + at];
#endif
}
