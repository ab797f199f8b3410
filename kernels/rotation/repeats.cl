// Composites translucent 5-way stacks, in which a few placements repeat up to 2^60 times.
//
// Each copy of a pattern in a block's layout is a word in the copies of the level below, and "over" is
// associative. So the colours of one level's copies give those of the next, up to the one copy that is the
// whole pattern. `words` has MAX_TILES words for each entry of the parts table, and a word has up to six
// letters of four bits, top first: each is a place, plus one.

#if REPEATS

// Less than this share of a pixel cannot change its value.
#define NEGLIGIBLE (1.0f / 1024)

INLINE Layer chosen(Ints mask, Layer yes, Layer no) {
  const Layer layer = {mask ? yes.red : no.red, mask ? yes.green : no.green, mask ? yes.blue : no.blue,
                       mask ? yes.clear : no.clear};
  return layer;
}

INLINE int lowest_bit(uint bits) {
  return 31 - clz(bits & -bits);
}

// Puts the copy that a word's lowest letter names under `layer`, if it holds a tile.
INLINE void add_letter(Layer* layer, bool* started, const Layer* below, uint present, uint word) {
  if ((present << 1 >> (word & 15) & 1) == 0) return;
  if (*started) {
    *layer = over(*layer, below[(word & 15) - 1]);
  } else {
    *layer = below[(word & 15) - 1];
  }
  *started = true;
}

// Only the copies whose bit is set in `present` hold a tile. Returns those bits for the level above.
INLINE uint climb(Layer* above, const Layer* below, uint present, global const uint* words) {
  uint present_above = 0;
  for (int place = 0; place < MAX_TILES; ++place) {
    const uint word = words[place];
    if (word == 0) continue;
    Layer layer;
    bool started = false;
    // Not a loop, because Mesa's llvmpipe silently ends all loops once a work-item has made 65,535 turns.
    add_letter(&layer, &started, below, present, word);
    add_letter(&layer, &started, below, present, word >> 4);
    if (word >> 8 != 0) {
      add_letter(&layer, &started, below, present, word >> 8);
      add_letter(&layer, &started, below, present, word >> 12);
      add_letter(&layer, &started, below, present, word >> 16);
      add_letter(&layer, &started, below, present, word >> 20);
    }
    if (!started) continue;
    above[place] = layer;
    present_above |= 1u << place;
  }
  return present_above;
}

// Lanes that are not `wanted` get any colour.
INLINE Layer composite(const Tables* tables, const Pile* pile, int x, int2 nudge, Ints wanted) {
  Layer copies[2][MAX_TILES];
  uint present = 0;
  for (int i = 0; i < pile->count; ++i) {
    copies[0][pile->places[i]] = layer_of(tables, pile->poses[i], x, nudge);
    present |= 1u << pile->places[i];
  }
  Layer result = clear_layer();
  for (int level = 0;; ++level) {
    // The stack starts with the first copy that is not wholly clear. Once that is opaque, the lane is done.
    const Layer* layers = copies[level & 1];
    Ints unseen = wanted;
    for (uint rest = present; rest != 0 && any_lane(unseen); rest &= rest - 1) {
      const Layer layer = layers[lowest_bit(rest)];
      result = chosen(unseen, layer, result);
      unseen &= layer.clear == 1;
    }
    wanted &= ~unseen & (result.clear > NEGLIGIBLE);
    if (level == tables->levels || !any_lane(wanted)) return result;
    present = climb(copies[~level & 1], layers, present, tables->words + pile->path[level + 1] * MAX_TILES);
  }
}

#endif
