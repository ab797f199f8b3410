// A GPU loads bytes one by one unless it knows that they are aligned. So the deflate kernels load whole
// words, and shift. That reads up to a word past the bytes that are wanted, for which every buffer has room.

// The kernels that have a crew for each section.
#define CREW_KERNEL kernel __attribute__((reqd_work_group_size(CREW, 1, 1)))

INLINE uint shifted(uint low, uint high, int at) {
  return (uint)(((ulong)high << 32 | low) >> 8 * (at & 3));
}

// The four bytes from byte `at` on.
INLINE uint word_at(global const uint* words, int at) {
  return shifted(words[at >> 2], words[(at >> 2) + 1], at);
}

INLINE uint4 four_words_at(global const uint* words, int at) {
  words += at >> 2;
  const uint second = words[1], third = words[2], fourth = words[3];
  return (uint4)(shifted(words[0], second, at), shifted(second, third, at), shifted(third, fourth, at),
                 shifted(fourth, words[4], at));
}

// It gives 32 for 0.
INLINE int zero_bits_below(uint word) {
  return popcount(~word & (word - 1));
}

INLINE uint sum_of_bytes(uint word) {
  return ((word & 0x00ff00ffu) + (word >> 8 & 0x00ff00ffu)) * 0x10001u >> 16;
}

INLINE int size_of_piece(global const struct PieceLayout* layout, int piece) {
  return piece == layout->count - 1 ? layout->last_size : layout->size;
}
