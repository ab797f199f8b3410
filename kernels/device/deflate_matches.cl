// Finds deflate's matches in a section, with a crew of work-items that stand on neighbouring bytes.
//
// The idea. The crew walks through its section as a serial encoder would, but CREW bytes at a step. Each
// work-item tries five distances at its own byte, and compares 16 bytes at most. The first offer is taken,
// then the first after its end, and so on, and the bytes between them are literals. An offer of all 16 bytes
// ends the step: the whole crew measures how far it goes, a word each. Two tables in local memory give the
// latest place of a long and of a short key. They start with the window before the section, so no section
// waits for another.
//
// The invariant. Work-items share results only by least, most, sum and union, which do not depend on the
// order in which they come. So every device gives the same bytes.
//
// A worked case. A row shows the cells A B A, each of 375 bytes. Eleven steps find nothing, and code 704
// literals. In the twelfth the second A begins, and within five bytes some work-item's key is in the table.
// Its offer is measured, and becomes matches of 258 and 117 bytes at the distance 750.

#define WINDOW 32768
#define LONGEST_MATCH 258
// Filtered bytes are small numbers, so they need longer matches to say as much.
#define SHORTEST_MATCH (PNG_ROWS ? 6 : 4)
#define LONG_OFFER 16
// The most matches of one step that follow from a long offer.
#define MOST_PARTS 8
// So many other long offers of the step are measured too, in case one of them goes further.
#define RIVALS 8
#define LONG_KEY_BITS 10
#define SHORT_KEY_BITS 10
// Only some places are entered. Their steps share no factor with the size of a pixel.
#define LONG_KEY_STEP 5
#define SHORT_KEY_STEP 7
// An entry is a place above so many further bits of its key's hash, which spare most loads in noise.
#define CHECK_BITS 15
#define CHECK_MASK ((1u << CHECK_BITS) - 1)
#define NO_RIVAL 0xffffffffu

// What a crew shares.
typedef struct {
  uint long_keys[1 << LONG_KEY_BITS], short_keys[1 << SHORT_KEY_BITS];
  // The best at each work-item's byte, as `rank_of` gives it, and a bit for each that has one.
  uint offers[CREW], has_offer[CREW / 32];
  // A work-item's number, above 16 bits of distance.
  uint rivals[RIVALS];
  // How many bytes agree at each rival's distance, and last at that of the offer itself.
  int reach[RIVALS + 1];
} Search;

// All work-items of a crew hold the same. Places count from the start of the window before the section.
typedef struct {
  global const uint* words;
  // Where the bytes that are not yet coded start, and where the section ends.
  int next, end;
  int row_size, last_distance;
} Section;

// A literal has no length. A work-item whose byte another one covers has no token.
typedef struct {
  int is_given, length, distance;
} Token;

INLINE uint short_hash(uint word) {
  return word * 0x9e3779b1u;
}

INLINE uint mixed_in(uint hash, uint word) {
  return short_hash((hash >> 15 ^ hash) + word);
}

INLINE uint long_hash(uint4 key) {
  const uint hash = mixed_in(mixed_in(short_hash(key.x), key.y), key.z);
  return PNG_ROWS ? mixed_in(hash, key.w) : hash;
}

INLINE void enter(local uint* table, int bits, uint hash, int at) {
  atomic_max(&table[hash >> (32 - bits)], (uint)at << CHECK_BITS | (hash >> 2 & CHECK_MASK));
}

// It is 0 if the table does not have the key.
INLINE int distance_to(local const uint* table, int bits, uint hash, int at) {
  const uint entry = table[hash >> (32 - bits)];
  return entry != 0 && ((entry ^ hash >> 2) & CHECK_MASK) == 0 ? at - (int)(entry >> CHECK_BITS) : 0;
}

// Enters the places from `start` up to the section's next byte, and clears what the last step left.
INLINE void prepare_step(local Search* search, const Section* section, int start) {
  const int item = get_local_id(0);
  const int stop = min(section->next, section->end - LONG_OFFER);
  for (int at = ((start + LONG_KEY_STEP - 1) / LONG_KEY_STEP + item) * LONG_KEY_STEP; at < stop;
       at += CREW * LONG_KEY_STEP)
    enter(search->long_keys, LONG_KEY_BITS, long_hash(four_words_at(section->words, at)), at);
  for (int at = ((start + SHORT_KEY_STEP - 1) / SHORT_KEY_STEP + item) * SHORT_KEY_STEP; at < stop;
       at += CREW * SHORT_KEY_STEP)
    enter(search->short_keys, SHORT_KEY_BITS, short_hash(word_at(section->words, at)), at);
  search->offers[item] = 0;
  if (item < CREW / 32) search->has_offer[item] = 0;
  if (item < RIVALS) search->rivals[item] = NO_RIVAL;
  if (item <= RIVALS) search->reach[item] = INT_MAX;
}

INLINE void clear_tables(local Search* search) {
  for (int entry = get_local_id(0); entry < 1 << LONG_KEY_BITS; entry += CREW) search->long_keys[entry] = 0;
  for (int entry = get_local_id(0); entry < 1 << SHORT_KEY_BITS; entry += CREW) search->short_keys[entry] = 0;
}

// The offer at a distance, as a number that is larger for a longer one, and then for a nearer one.
INLINE uint rank_of(local Search* search, const Section* section, int at, uint4 key, int distance) {
  if (distance <= 0 || distance > min(at, WINDOW) || word_at(section->words, at - distance) != key.x)
    return 0;
  const uint4 other = four_words_at(section->words, at - distance) ^ key;
  const int bits = other.y != 0   ? 32 + zero_bits_below(other.y)
                   : other.z != 0 ? 64 + zero_bits_below(other.z)
                                  : 96 + zero_bits_below(other.w);
  const int length = min(bits / 8, section->end - at);
  if (length == LONG_OFFER)
    atomic_min(&search->rivals[(short_hash(distance) >> 16) % RIVALS],
               (uint)get_local_id(0) << 16 | distance);
  return length >= SHORTEST_MATCH ? length << 16 | (0xffff - distance) : 0;
}

INLINE void add_offer(local Search* search, int item, int length, int distance) {
  atomic_max(&search->offers[item], min(length, LONG_OFFER) << 16 | (0xffff - distance));
  atomic_or(&search->has_offer[item / 32], 1u << item % 32);
}

// Returns the work-item's byte.
INLINE uint make_offer(local Search* search, const Section* section) {
  const int item = get_local_id(0);
  const int at = section->next + item;
  if (at >= section->end) return 0;
  const uint4 key = four_words_at(section->words, at);
  uint best = max(rank_of(search, section, at, key, PIXEL_BYTES),
                  rank_of(search, section, at, key, section->row_size));
  best = max(best, rank_of(search, section, at, key, section->last_distance));
  // The bytes past the end are no part of a key.
  if (at + LONG_OFFER <= section->end) {
    best = max(best, rank_of(search, section, at, key,
                             distance_to(search->short_keys, SHORT_KEY_BITS, short_hash(key.x), at)));
    best = max(best, rank_of(search, section, at, key,
                             distance_to(search->long_keys, LONG_KEY_BITS, long_hash(key), at)));
  }
  if (best != 0) {
    const int distance = 0xffff - (best & 0xffff);
    add_offer(search, item, best >> 16, distance);
    // The match may have started before the first place that the tables know.
    if (at >= distance + 4) {
      const uint before = word_at(section->words, at - 4) ^ word_at(section->words, at - 4 - distance);
      const int back = min((int)clz(before) / 8, item);
      if (back > 0) add_offer(search, item - back, (best >> 16) + back, distance);
    }
  }
  return key.x & 0xff;
}

// The first work-item from `item` on that has an offer, or CREW.
INLINE int next_offer(local const Search* search, int item) {
  if (item >= CREW) return CREW;
  const ulong later = ((ulong)search->has_offer[1] << 32 | search->has_offer[0]) >> item;
  return min(item + (int)popcount(~later & (later - 1)), (int)CREW);
}

// Follows the offers that are taken, and moves the section past them. Returns the work-item whose long offer
// ends the step, at whose byte the section then stands, or CREW.
INLINE int take_offers(local const Search* search, Section* section, Token* own) {
  const int item = get_local_id(0);
  own->is_given = section->next + item < section->end;
  own->length = own->distance = 0;
  int covered = 0;
  int taken = next_offer(search, 0);
  for (; taken < CREW; taken = next_offer(search, covered)) {
    const int length = search->offers[taken] >> 16;
    section->last_distance = 0xffff - (search->offers[taken] & 0xffff);
    if (length == LONG_OFFER) break;
    covered = taken + length;
    if (item > taken && item < covered) own->is_given = 0;
    if (item == taken) {
      own->length = length;
      own->distance = section->last_distance;
    }
  }
  section->next = min(section->next + (taken < CREW ? taken : max(covered, (int)CREW)), section->end);
  return taken;
}

// It is 0 where there is nothing to measure.
INLINE int distance_of_rival(local const Search* search, const Section* section, int rival) {
  if (rival == RIVALS) return section->last_distance;
  const int distance = search->rivals[rival] & 0xffff;
  return distance <= min(section->next, WINDOW) && distance != section->last_distance ? distance : 0;
}

// Each part of a long match needs a work-item to code it.
INLINE int longest_from(const Section* section, int taken) {
  return min(section->end - section->next, LONGEST_MATCH * min(CREW - taken, MOST_PARTS));
}

INLINE void measure_long_offers(local Search* search, const Section* section, int taken) {
  const int most = longest_from(section, taken);
  for (int rival = 0; rival <= RIVALS; ++rival) {
    const int distance = distance_of_rival(search, section, rival);
    uint difference = 0;
    int at = 4 * get_local_id(0);
    for (; distance != 0 && at < most; at += 4 * CREW) {
      difference = word_at(section->words, section->next + at) ^
                   word_at(section->words, section->next + at - distance);
      if (difference != 0) break;
    }
    if (difference != 0) atomic_min(&search->reach[rival], at + zero_bits_below(difference) / 8);
  }
}

// Shares out the parts of the one that goes furthest, and moves the section past it.
INLINE void take_long_offer(local const Search* search, Section* section, int taken, Token* own) {
  const int most = longest_from(section, taken);
  uint best = 0;
  for (int rival = 0; rival <= RIVALS; ++rival) {
    const int distance = distance_of_rival(search, section, rival);
    if (distance != 0) best = max(best, (uint)min(search->reach[rival], most) << 16 | (0xffff - distance));
  }
  int length = best >> 16;
  // Deflate has no match of one or two bytes.
  if (length % LONGEST_MATCH < 3) length -= length % LONGEST_MATCH;
  section->next += length;
  section->last_distance = 0xffff - (best & 0xffff);
  const int part = (int)get_local_id(0) - taken;
  if (part < 0) return;
  own->length = min(length - part * LONGEST_MATCH, LONGEST_MATCH);
  own->distance = section->last_distance;
  own->is_given = own->length > 0;
}
