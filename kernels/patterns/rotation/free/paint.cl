// Paints a free rule by walking the index tree at each square of pixels, top first, past every subtree whose
// circle misses it.

// Returns whether anything beneath can still show.
INLINE bool add_subtree(Square* square, const Prototile* tile, float2 centre, int rotation) {
  global const struct FreeConstants* constants = tile->constants;
  // For each level above the subtree in hand: its centre, and its next copy's rotation and number.
  float2 centres[MAX_FREE_LEVELS + 1];
  int rotations[MAX_FREE_LEVELS + 1];
  int copies[MAX_FREE_LEVELS + 1];
  for (int level = constants->level; ++square->turns < MOST_TURNS;) {
    const bool is_reached = reaches(square, centre, constants->radii[level]);
    if (is_reached && level > constants->last_level) {
      centres[level] = centre;
      rotations[level] = rotation;
      copies[level] = 0;
    } else {
      if (is_reached && !add_tile(square, tile, centre, vload2(rotation, constants->directions)))
        return false;
      do {
        if (++level > constants->level) return true;
      } while (copies[level] == constants->order);
    }
    rotation = rotations[level];
    rotations[level] = rotation + 1 == constants->order ? 0 : rotation + 1;
    ++copies[level];
    centre = centres[level] - vload2((level - 1) * constants->order + rotation, constants->steps);
    --level;
  }
  return false;
}

// The region is `width` x `height` pixels from (left, top). A subtree is its centre from its bin's corner,
// and its rotation. `flags` has a byte for each work-item, which is 1 if it gave up.
kernel void paint_free(global uchar* image, global uchar* flags, int width, int height, int left, int top,
                       int items_across, global const int* list_starts, global const float4* subtrees,
                       global const struct FreeConstants* constants, global const ushort4* texture,
                       global const uchar* clear_map) {
  if (get_global_id(0) >= items_across) return;
  const Prototile tile = {constants, texture, clear_map};
  const int start = left / ITEM_SIDE * ITEM_SIDE + get_global_id(0) * ITEM_WIDTH;
  const int y = (top / ITEM_SIDE + get_global_id(1)) * ITEM_SIDE;
  const int bins_across = (left + width - 1) / BIN_SIDE - left / BIN_SIDE + 1;
  bool gave_up = false;
  for (int x = start; x < min(start + ITEM_WIDTH, left + width) && !gave_up; x += ITEM_SIDE) {
    const int bin = (y / BIN_SIDE - top / BIN_SIDE) * bins_across + x / BIN_SIDE - left / BIN_SIDE;
    const float2 middle =
        (float2)(x % BIN_SIDE / SQUARE * SQUARE, y % BIN_SIDE / SQUARE * SQUARE) + SQUARE * 0.5f;
    Square square;
    square.turns = 0;
    start_square(&square, x, y, (int4)(left, top, left + width - 1, top + height - 1));
    for (int index = list_starts[bin]; index < list_starts[bin + 1]; ++index) {
      if (!add_subtree(&square, &tile, subtrees[index].xy - middle, (int)subtrees[index].z)) break;
    }
    gave_up = square.turns >= MOST_TURNS;
    for (int down = max(top - y, 0); down < min(top + height - y, ITEM_SIDE); ++down) {
      for (int across = max(left - x, 0); across < min(left + width - x, ITEM_SIDE); ++across)
        store_colour(colour_in(&square, across, down, vload4(0, constants->background)), image,
                     (y + down - top) * width + x + across - left);
    }
  }
  flags[get_global_id(1) * items_across + get_global_id(0)] = gave_up;
}
