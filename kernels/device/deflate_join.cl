// Joins the sections' bits into pieces, and those into one result without gaps. A piece ends on a byte, and
// four more follow: a chunk's Adler-32, or for rows the length of their empty stored block.

// A work-item takes a piece. It replaces each count of bits in `totals` by the sum up to its end.
kernel void sum_sections(global struct PieceResult* results, global uint2* totals,
                         global const struct PieceLayout* layout) {
  const int piece = get_global_id(0);
  if (piece >= layout->count) return;
  global uint2* own = totals + piece * layout->sections;
  uint bits = 0;
  uint sum = 1;
  uint sum_of_sums = size_of_piece(layout, piece);
  bool fits = true;
  for (int section = 0; section < layout->sections; ++section) {
    const uint2 total = own[section];
    fits = fits && total.x <= 32 * SLOT_WORDS;
    sum += total.y & 0xffffu;
    sum_of_sums += total.y >> 16;
    own[section] = (uint2)(bits += total.x, 0);
  }
  const uint size = (bits + 7) / 8 + 4;
  results[piece].size = fits && size <= layout->largest_result ? size : 0;
  results[piece].adler = sum_of_sums % ADLER_MODULUS << 16 | sum % ADLER_MODULUS;
  results[piece].crc = 0;
}

kernel void place_pieces(global struct PieceResult* results, global const struct PieceLayout* layout) {
  if (get_global_id(0) >= layout->count) return;
  uint start = layout->count * (sizeof(struct PieceResult) / 4);
  for (int piece = 0; piece < get_global_id(0); ++piece) start += (results[piece].size + 3) / 4;
  results[get_global_id(0)].start = start;
}

// The 32 bits of a piece from `bit` on, which lies in `section` or later.
INLINE uint word_from(uint bit, int section, int sections, global const uint2* ends,
                      global const uint* slots) {
  uint word = 0;
  for (uint filled = 0; filled < 32 && section < sections; ++section) {
    const uint end = ends[section].x;
    if (end <= bit + filled) continue;
    const uint at = bit + filled - (section == 0 ? 0 : ends[section - 1].x);
    const uint taken = min(end - bit - filled, 32 - filled);
    global const uint* words = slots + section * SLOT_WORDS + at / 32;
    const ulong both = words[0] | (at % 32 + taken > 32 ? (ulong)words[1] << 32 : 0);
    word |= (uint)((both >> at % 32 & ((1UL << taken) - 1)) << filled);
    filled += taken;
  }
  return word;
}

// A crew writes the words that start within its section, so no two share one.
kernel void join_sections(global uint* words, global const struct PieceLayout* layout,
                          global const uint2* totals, global const uint* slots) {
  const int section = get_global_id(0) / CREW;
  global const struct PieceResult* result = (global const struct PieceResult*)words + get_global_id(1);
  const uint size = result->size;
  if (section >= layout->sections || size == 0) return;
  const int first = get_global_id(1) * layout->sections;
  global const uint2* ends = totals + first;
  global uint* target = words + result->start;
  const ulong ending = PNG_ROWS ? 0xffff0000u : as_uint(as_uchar4(result->adler).wzyx);
  const uint start = section == 0 ? 0 : (ends[section - 1].x + 31) / 32;
  const uint stop = section == layout->sections - 1 ? 8 * size : ends[section].x;
  for (uint word = start + get_global_id(0) % CREW; 32 * word < stop; word += CREW) {
    uint bits = word_from(32 * word, section, layout->sections, ends, slots + first * SLOT_WORDS);
    const int ahead = (int)(size - 4) - (int)(4 * word);
    if (ahead < 4) bits |= (uint)(ahead >= 0 ? ending << 8 * ahead : ending >> -8 * ahead);
    target[word] = bits;
  }
}

#define CRC_POLYNOMIAL 0xedb88320u

// Of two polynomials, modulo the CRC's. The highest bit stands for 1.
INLINE uint crc_product(uint a, uint b) {
  uint product = 0;
#pragma unroll
  for (int bit = 31; bit >= 0; --bit) {
    product ^= b & -(a >> bit & 1);
    b = b >> 1 ^ (CRC_POLYNOMIAL & -(b & 1));
  }
  return product;
}

// What a remainder becomes when so many zero bytes follow it.
INLINE uint crc_moved(uint crc, uint bytes) {
  // It starts as x^8, which moves a remainder by one byte.
  for (uint power = 1u << 23; bytes != 0; bytes >>= 1) {
    if ((bytes & 1) != 0) crc = crc_product(crc, power);
    power = crc_product(power, power);
  }
  return crc;
}

// A CRC is linear. So each work-item of a crew takes every CREW-th word, moves its remainder past the bytes
// that follow, and all are added up.
kernel void add_up_crcs(global uint* words) {
  global struct PieceResult* result = (global struct PieceResult*)words + get_global_id(1);
  const int size = result->size;
  const int start = get_global_id(0) / CREW * CRC_WORDS;
  int word = start + get_global_id(0) % CREW;
  if (word >= size / 4) return;
  global const uint* own = words + result->start;
  const uint past_the_crew = crc_moved(1u << 31, 4 * CREW);
  uint crc = word == 0 ? ~own[0] : own[word];
  for (; word + CREW < min(start + CRC_WORDS, size / 4); word += CREW)
    crc = crc_product(crc, past_the_crew) ^ own[word + CREW];
  crc = crc_moved(crc, size - 4 * word);
  // The bytes after the last whole word, and the CRC's closing inversion.
  if (get_global_id(0) == 0) crc ^= ~(size % 4 == 0 ? 0 : crc_moved(own[size / 4], size % 4));
  atomic_xor(&result->crc, crc);
}
