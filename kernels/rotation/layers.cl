// The layers of a translucent stack.

#if TRANSLUCENT

typedef struct {
  int column, facet;
} Stack;

INLINE Stack stack_at(const Tables* tables, int column, int row, int facet) {
  const Stack stack = {column, facet};
  return stack;
}

INLINE bool same_stack(Stack a, Stack b) {
  return a.column == b.column && a.facet == b.facet;
}

// Premultiplied colour, and the share of what lies beneath that shows through.
typedef struct {
  Floats red, green, blue, clear;
} Layer;

INLINE Layer clear_layer(void) {
  const Layer layer = {(Floats)(0), (Floats)(0), (Floats)(0), (Floats)(1)};
  return layer;
}

// Both 0 and 65535 come out exact.
INLINE Floats fraction_of(Uints value) {
  return to_floats(as_ints(value + (value >> 15))) * (1.0f / 65536);
}

INLINE Layer layer_of(const Tables* tables, Pose pose, int x, int2 nudge) {
  const Texels texels =
      tile_texels(tables->scene, tables->source, pose.rotation, pose.x + nudge.x, pose.y + nudge.y, x);
  const Layer layer = {fraction_of(texels.red_blue & 0xffffu), fraction_of(texels.green_alpha & 0xffffu),
                       fraction_of(texels.red_blue >> 16), 1 - fraction_of(texels.green_alpha >> 16)};
  return layer;
}

INLINE Layer over(Layer top, Layer bottom) {
  const Layer layer = {top.red + top.clear * bottom.red, top.green + top.clear * bottom.green,
                       top.blue + top.clear * bottom.blue, top.clear * bottom.clear};
  return layer;
}

// The tiles on a facet, top first, and where each stands in the block's layout.
typedef struct {
  int count;
  Pose poses[MAX_TILES];
  int places[MAX_TILES];
  global const ushort* path;
} Pile;

INLINE void pile_up(Pile* pile, const Tables* tables, Stack stack, int row, int y) {
  pile->path = tables->blocks + (row * tables->columns + stack.column) * (REPEATS ? tables->levels + 1 : 1);
  global const uint* tiles = tables->tiles + pile->path[0] * (MAX_TILES + 1);
  pile->count = 0;
  for (int place = 0; tiles[place] != 0; ++place) {
    if ((tiles[place] >> (TILE_FACETS_SHIFT + stack.facet) & 1) == 0) continue;
    pile->poses[pile->count] = pose_of(tables, tiles[place], stack.column, row, y);
    pile->places[pile->count++] = place;
  }
}

#if !REPEATS
INLINE Layer composite(const Tables* tables, const Pile* pile, int x, int2 nudge, Ints wanted) {
  if (pile->count == 0) return clear_layer();
  Layer layer = layer_of(tables, pile->poses[0], x, nudge);
  for (int i = 1; i < pile->count; ++i) layer = over(layer, layer_of(tables, pile->poses[i], x, nudge));
  return layer;
}
#endif

#endif
