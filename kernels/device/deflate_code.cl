// Turns each section into bits, in a slot of its own.

#define ADLER_MODULUS 65521u
// More than a header or a step can fill.
#define WAITING_WORDS 128

// Deflate codes a length or a distance as its highest bit, the `kept` bits below that, and the rest as they
// are.
INLINE int extra_bits_of(uint value, int kept) {
  return max(31 - (int)clz(value | 1) - kept, 0);
}

INLINE int symbol_of(uint value, int kept) {
  return (extra_bits_of(value, kept) << kept) + (value >> extra_bits_of(value, kept));
}

INLINE void count_symbols(global uint* counts, const Token* token, uint byte) {
  if (token->length == 0) {
    atomic_inc(&counts[byte]);
    return;
  }
  atomic_inc(&counts[token->length == LONGEST_MATCH ? 285 : 257 + symbol_of(token->length - 3, 2)]);
  atomic_inc(&counts[FIRST_DISTANCE_SYMBOL + symbol_of(token->distance - 1, 1)]);
}

// Up to 48 bits, above six for their count.
INLINE ulong coded(global const struct DeflateCode* code, const Token* token, uint byte) {
  const uint first = token->length == 0 ? code->literals[byte] : code->lengths[token->length - 3];
  ulong bits = first >> 5;
  uint count = first & 31;
  if (token->length != 0) {
    const uint second = code->distances[symbol_of(token->distance - 1, 1)];
    const int extra_bits = extra_bits_of(token->distance - 1, 1);
    const uint extra = (token->distance - 1) & ((1 << extra_bits) - 1);
    bits |= (ulong)(second >> 5 | extra << (second & 31)) << count;
    count += (second & 31) + extra_bits;
  }
  return bits << 6 | count;
}

// The bits that a crew has made, until they fill words.
typedef struct {
  // A ring.
  uint words[WAITING_WORDS];
  // A byte for each work-item: the bits of its token.
  uint counts[CREW / 4];
  uint adler_sums[2];
} Waiting;

INLINE void add_bits(local Waiting* waiting, uint place, ulong bits) {
  const ulong low = bits << place % 32;
  const uint high = (uint)(bits >> 32 >> (32 - place % 32));
  if ((uint)low != 0) atomic_or(&waiting->words[place / 32 % WAITING_WORDS], (uint)low);
  if (low >> 32 != 0) atomic_or(&waiting->words[(place / 32 + 1) % WAITING_WORDS], (uint)(low >> 32));
  if (high != 0) atomic_or(&waiting->words[(place / 32 + 2) % WAITING_WORDS], high);
}

// The bits of the earlier work-items' tokens, and of all.
INLINE uint2 bits_before(local const Waiting* waiting) {
  const int item = get_local_id(0);
  uint before = sum_of_bytes(waiting->counts[item / 4] & ((1u << item % 4 * 8) - 1));
  uint all = 0;
#pragma unroll
  for (int word = 0; word < CREW / 4; ++word) {
    // Four counts add up to less than 256.
    const uint sum = waiting->counts[word] * 0x01010101u >> 24;
    before += word < item / 4 ? sum : 0;
    all += sum;
  }
  return (uint2)(before, all);
}

// What does not fit is only counted.
INLINE void move_words(global uint* slot, local Waiting* waiting, uint start, uint stop) {
  for (uint word = start + get_local_id(0); word < stop; word += CREW) {
    if (word < SLOT_WORDS) slot[word] = waiting->words[word % WAITING_WORDS];
    waiting->words[word % WAITING_WORDS] = 0;
  }
}

// The work-item's words add this to the Adler-32 of a piece that goes on for `later` bytes.
INLINE void add_to_adler(local Waiting* waiting, const Section* section, uint later) {
  uint sum = 0;
  uint sum_of_sums = 0;
  for (int at = section->next + 4 * get_local_id(0); at < section->end; at += 4 * CREW) {
    const int left = section->end - at;
    const uint word = section->words[at / 4] & (left < 4 ? (1u << 8 * left) - 1 : ~0u);
    sum += sum_of_bytes(word);
    sum_of_sums +=
        sum_of_bytes(word) * left - (word >> 8 & 0xff) - 2 * (word >> 16 & 0xff) - 3 * (word >> 24);
  }
  sum %= ADLER_MODULUS;
  atomic_add(&waiting->adler_sums[0], sum);
  atomic_add(&waiting->adler_sums[1],
             (sum_of_sums % ADLER_MODULUS + later % ADLER_MODULUS * sum) % ADLER_MODULUS);
}

// `totals` gets each section's count of bits, and its share of the Adler-32. While the code is still to be
// made, `is_counting` is set, and `counts` gets the symbols.
CREW_KERNEL void code_sections(global uint* slots, global uint2* totals,
                               global const struct PieceLayout* layout, global const uint* plain,
                               global const struct DeflateCode* code, global uint* counts, int is_counting) {
  local Search search;
  local Waiting waiting;
  const int item = get_local_id(0);
  const int piece = get_global_id(1);
  const int number = get_global_id(0) / CREW;
  const int size = size_of_piece(layout, piece);
  // The last piece may be too short to have this section.
  const int start = min(number * SECTION_BYTES, size);
  const int origin = max(start - WINDOW, 0) & ~3;
  Section section;
  section.words = plain + (piece * layout->pitch + origin) / 4;
  section.next = start - origin;
  section.end = min(start + SECTION_BYTES, size) - origin;
  section.row_size = layout->row_size;
  section.last_distance = 0;
  global uint* slot = slots + (piece * layout->sections + number) * SLOT_WORDS;

  uint bits = number == 0 ? code->header_bits : 0;
  uint moved_words = 0;
  clear_tables(&search);
  for (int word = item; word < WAITING_WORDS; word += CREW)
    waiting.words[word] = 32 * word < bits ? code->header[word] : 0;
  if (item < 2) waiting.adler_sums[item] = 0;
  barrier(CLK_LOCAL_MEM_FENCE);
  add_to_adler(&waiting, &section, size - origin - section.end);

  int entered = 0;
  do {
    prepare_step(&search, &section, entered);
    entered = section.next;
    barrier(CLK_LOCAL_MEM_FENCE);
    move_words(slot, &waiting, moved_words, bits / 32);
    moved_words = bits / 32;
    const uint byte = make_offer(&search, &section);
    barrier(CLK_LOCAL_MEM_FENCE);
    Token token;
    const int taken = take_offers(&search, &section, &token);
    if (taken < CREW) measure_long_offers(&search, &section, taken);
    barrier(CLK_LOCAL_MEM_FENCE);
    if (taken < CREW) take_long_offer(&search, &section, taken, &token);
    if (token.is_given && is_counting) count_symbols(counts, &token, byte);
    const ulong own = token.is_given ? coded(code, &token, byte) : 0;
    ((local uchar*)waiting.counts)[item] = own & 63;
    barrier(CLK_LOCAL_MEM_FENCE);
    const uint2 before = bits_before(&waiting);
    add_bits(&waiting, bits + before.x, own >> 6);
    bits += before.y;
  } while (section.next < section.end);

  if (number == layout->sections - 1) {
    if (item == 0) add_bits(&waiting, bits, code->literals[256] >> 5);
    // An empty stored block brings rows to a byte's end, so that pieces can be joined.
    bits += (code->literals[256] & 31) + (PNG_ROWS ? 3 : 0);
  }
  barrier(CLK_LOCAL_MEM_FENCE);
  move_words(slot, &waiting, moved_words, (bits + 31) / 32);
  if (item != 0) return;
  totals[piece * layout->sections + number] =
      (uint2)(bits, waiting.adler_sums[1] % ADLER_MODULUS << 16 | waiting.adler_sums[0] % ADLER_MODULUS);
}
